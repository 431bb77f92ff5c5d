#!/bin/sh
# The last commit's R package, installed from a clone. It runs the examples of dppm's help page.
set -eu

# shellcheck source=.ci/outside.sh
. .ci/outside.sh
cd "$folder"

git clone --quiet "file://$root" clone
mkdir library
export R_MAKEVARS_USER="$root/tests/clients/Makevars" R_LIBS="$folder/library"
quietly R CMD INSTALL --no-byte-compile -l library clone/bindings/r
if ldd library/cdpp/libs/cdpp.so | grep -E 'libcdpp|lapacke'; then exit 1; fi
Rscript "$root/tests/clients/client.R"
Rscript "$root/tests/clients/dppm.R"
