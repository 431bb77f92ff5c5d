#!/bin/sh
# The brief tests under AddressSanitizer and UndefinedBehaviorSanitizer, built by clang without
# warnings. It runs the light suites, or the heavy ones if it is told to. With CDPP_SLOW set, it runs
# all the everyday tests.
#
#     sh .ci/sanitizers.sh WORK [heavy]
set -eu

# These spend their time on simulations and fits. The light suites of tests/trust pass through the
# same code, on small patterns.
heavy='^(process|estimate|model|simulate|infer)/|^trust/faults$|^examples/figures$'
heavy="$heavy|^program/(gis_images|gis_layers|replicates|results|samples|silent|summary)\$"

build=$1/sanitizers
# The light and the heavy suites share this build, and so take turns.
exec 9>"$build.lock"
flock 9
export CC=clang CXX=clang++ CC_LD=lld CXX_LD=lld
[ -f "$build/build.ninja" ] ||
    meson setup -Db_sanitize=address,undefined -Db_lundef=false -Dwerror=true -Doptimization=1 \
        -Ddefault_library=static -Dc_args='-gline-tables-only -fno-sanitize-recover=all' \
        "$build" >/dev/null
ninja -C "$build" --quiet build.ninja

quick_suites() {
    meson test -C "$build" --no-rebuild --list --no-suite slow | sed 's|.* / ||'
}

# Meson builds only what the chosen suites need.
# shellcheck disable=SC2046 # their names are words
if [ -n "${CDPP_SLOW:-}" ]; then
    unset CDPP_SLOW # under a sanitizer, a fault at every place would take too long
    set -- --timeout-multiplier 5
elif [ "${2:-}" = heavy ]; then
    export CDPP_BRIEF=1
    set -- --timeout-multiplier 2 $(quick_suites | grep -E "$heavy")
else
    export CDPP_BRIEF=1
    set -- $(quick_suites | grep -Ev "$heavy")
fi
# A small quarantine keeps forks cheap. Fontconfig never frees its configuration.
echo leak:libfontconfig >"$build/known-leaks"
export ASAN_OPTIONS=quarantine_size_mb=8
export LSAN_OPTIONS="suppressions=$build/known-leaks:print_suppressions=0"
meson test -C "$build" --print-errorlogs "$@"
