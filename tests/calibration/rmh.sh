#!/bin/sh
# Runs rmh.R, once tests/clients/r.sh has installed the R package in the build folder $1.
set -eu

# shellcheck source=tests/clients/environment.sh
. "$(dirname "$0")/../clients/environment.sh"

Rscript "$root/tests/calibration/rmh.R" "$root/examples/data/mosaic.csv"
