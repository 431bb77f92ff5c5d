#!/bin/sh
# Runs one stage, and records its verdict. Its output comes in one piece when it ends, since another
# stage may run beside it. Until then it is in WORK/logs/STAGE.
#
#     sh .ci/stage.sh WORK STAGE SCRIPT [ARGUMENT...]
set -eu

logs=$1/logs
stage=$2
shift 2

echo "==== $stage: started"
start=$(date +%s)
if sh "$@" >"$logs/$stage" 2>&1 </dev/null; then verdict=ok; else verdict=FAILED; fi
seconds=$(($(date +%s) - start))

# The second line holds the children's user and system time, each like 1m2.5s.
times >"$logs/$stage.times"
cpu=$(awk -F '[ms ]+' 'NR == 2 { printf "%.0f", 60 * ($1 + $3) + $2 + $4 }' "$logs/$stage.times")

echo "==== $stage: $verdict in $seconds s, with $cpu s of CPU" | tee -a "$logs/verdicts" \
    >>"$logs/$stage"
flock "$logs/verdicts" cat "$logs/$stage"
