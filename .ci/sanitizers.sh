#!/bin/sh
# The tests under AddressSanitizer and UndefinedBehaviorSanitizer, built by clang without warnings.
# The slow ones too, if CDPP_SLOW is set.
set -eu

build=$1/sanitizers
export CC=clang CXX=clang++
[ -f "$build/build.ninja" ] ||
    meson setup -Db_sanitize=address,undefined -Db_lundef=false -Dwerror=true -Doptimization=1 \
        -Ddefault_library=static -Dc_args='-gline-tables-only -fno-sanitize-recover=all' \
        "$build" >/dev/null
ninja -C "$build" --quiet

set -- --no-suite slow
[ -z "${CDPP_SLOW:-}" ] || set -- --timeout-multiplier 3
# A small quarantine keeps forks cheap. Fontconfig never frees its configuration.
echo leak:libfontconfig >"$build/known-leaks"
export CDPP_BRIEF=1 ASAN_OPTIONS=quarantine_size_mb=8
export LSAN_OPTIONS="suppressions=$build/known-leaks:print_suppressions=0"
meson test -C "$build" --no-rebuild --print-errorlogs "$@"
