#!/bin/sh
# The brief tests under AddressSanitizer and UndefinedBehaviorSanitizer, built by clang without
# warnings. All of them, if CDPP_SLOW is set.
set -eu

build=$1/sanitizers
export CC=clang CXX=clang++ CC_LD=lld CXX_LD=lld
[ -f "$build/build.ninja" ] ||
    meson setup -Db_sanitize=address,undefined -Db_lundef=false -Dwerror=true -Doptimization=1 \
        -Ddefault_library=static -Dc_args='-gline-tables-only -fno-sanitize-recover=all' \
        "$build" >/dev/null
ninja -C "$build" --quiet

if [ -n "${CDPP_SLOW:-}" ]; then
    unset CDPP_SLOW # under a sanitizer, a fault at every place would take too long
    set -- --timeout-multiplier 5
else
    export CDPP_BRIEF=1
    set -- --no-suite slow
fi
# A small quarantine keeps forks cheap. Fontconfig never frees its configuration.
echo leak:libfontconfig >"$build/known-leaks"
export ASAN_OPTIONS=quarantine_size_mb=8
export LSAN_OPTIONS="suppressions=$build/known-leaks:print_suppressions=0"
meson test -C "$build" --no-rebuild --print-errorlogs "$@"
