#!/bin/sh
# The long forms of the tests: coverage and levels with tight bounds, the accuracy tables, and every
# model in every window. The last needs the R package that the tests stage installed.
set -eu

meson test -C "$1/main" --no-rebuild --print-errorlogs --suite release
grep -E '^(SKIP|KNOWN) |: (covered|rejected) ' "$1/main/meson-logs/testlog.txt" || true
sh tests/calibration/rmh.sh "$1/main"
