#!/bin/sh
# The line coverage of lib/ by the brief tests, without those that plant faults. The sanitizers see
# at least as much.
#
# The build has no threads, which would race on gcov's counters. It links plain BLAS, so it also
# stands for a bare system.
set -eu

build=$1/coverage
[ -f "$build/build.ninja" ] ||
    meson setup -Db_coverage=true -Doptimization=1 -Ddefault_library=shared \
        -Dblas=reference -Dprogram=disabled -Dopenmp=disabled -Dwerror=true \
        -Dc_args='-fprofile-update=single -D_GNU_SOURCE' "$build" >/dev/null
ninja -C "$build" --quiet

check() {
    CDPP_BRIEF=1 meson test -C "$build" --no-rebuild --print-errorlogs --quiet "$@"
}

find "$build" -name '*.gcda' -delete
check --no-suite slow --no-suite trust
gcovr --root . --filter lib/ --fail-under-line 90 --print-summary --output "$build/coverage.txt" \
    "$build/lib"

# Debian points the names libblas and liblapack at OpenBLAS, and keeps the reference ones apart.
echo 'With reference BLAS'
system=/usr/lib/$(cc -print-multiarch)
export LD_LIBRARY_PATH="$system/blas:$system/lapack"
ldd "$build/lib/libcdpp.so" | grep "$system/blas/"
# These suites make every kind of call to BLAS and LAPACK.
check --suite support --suite linalg --suite gram --suite fredholm --suite solver --suite trend \
    --suite fit --suite examples
check estimate/search
