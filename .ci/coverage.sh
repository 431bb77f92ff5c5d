#!/bin/sh
# The line coverage of lib/ by its quick tests alone, without those that plant faults. This build
# has debug information, so it also serves to check the ABI. It has no threads, which would race on
# gcov's counters; atomic ones are slow.
set -eu

build=$1/coverage
[ -f "$build/build.ninja" ] ||
    meson setup -Db_coverage=true -Ddebug=true -Doptimization=1 -Ddefault_library=shared \
        -Dprogram=disabled -Dopenmp=disabled -Dc_args=-fprofile-update=single "$build" >/dev/null
ninja -C "$build" --quiet
sh tests/install/abi.sh "$build/lib/libcdpp.so"

meson test -C "$build" --no-rebuild --no-suite slow --no-suite trust --print-errorlogs --quiet
gcovr --root . --filter lib/ --fail-under-line 90 --print-summary --output "$build/coverage.txt" \
    "$build/lib"
