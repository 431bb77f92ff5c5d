#!/bin/sh
# Installs what is missing, builds, and runs every test.
#
#     sh tests/run.sh [BUILD_FOLDER [MESON_OPTION...]]
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
build=${1:-$root/build}
[ $# -eq 0 ] || shift

sh "$root/.ci/packages.sh" library program tests r python

[ ! -f "$build/build.ninja" ] || set -- --reconfigure "$@"
meson setup -Dtests=enabled -Dprogram=enabled "$@" "$build" "$root"
meson compile -C "$build"

log=$build/meson-logs/testlog
rm -f "$log.txt" "$log.json"
status=0
meson test -C "$build" --no-rebuild --print-errorlogs || status=$?

# A suite that skips some of its tests still passes, so those skips are counted here.
grep -E '^(SKIP|KNOWN) ' "$log.txt" || true
count() {
    grep -cE "$1" "$log.json" || true
}
all=$(count '"result": ')
passed=$(count '"result": "OK"')
whole_skips=$(count '"result": "SKIP"')
echo "$passed passed, $((all - passed - whole_skips)) failed," \
    "$(count '"result": "SKIP"|("|\\n)SKIP [^"]') skipped"
exit "$status"
