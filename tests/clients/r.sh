#!/bin/sh
# Installs the R package in a build folder, and runs its tests there.
set -eu

# shellcheck source=tests/clients/environment.sh
. "$(dirname "$0")/environment.sh"

Rscript -e 'for (name in c("spatstat.model", "testthat", "jsonlite")) find.package(name)' \
    2>/dev/null || skip 'the R tests need R, spatstat, testthat and jsonlite'

rm -rf "$1/r"
mkdir -p "$R_LIBS"
cp -RL "$root/bindings/r" "$1/r/cdpp"
cd "$1/r"
R_MAKEVARS_USER=$root/tests/clients/Makevars R CMD INSTALL --no-byte-compile -l "$R_LIBS" cdpp

(cd cdpp/tests && Rscript testthat.R)
Rscript "$root/tests/clients/agree.R"
Rscript "$root/tests/clients/forked.R"
