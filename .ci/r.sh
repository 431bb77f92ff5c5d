#!/bin/sh
# The R package of the last commit, outside the checkout and with no libcdpp to be found: installed
# from a clone, and built, installed and checked as a tarball.
set -eu

root=$PWD
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

unset LD_LIBRARY_PATH PKG_CONFIG_PATH CCACHE_BASEDIR
echo "CC = ccache $(R CMD config CC)" >Makevars
MAKEFLAGS=-j$(nproc)
export MAKEFLAGS R_MAKEVARS_USER="$folder/Makevars"

quietly() {
    "$@" >log 2>&1 || {
        cat log
        return 1
    }
}

echo 'A clone'
git clone --quiet "file://$root" clone
mkdir library
quietly R CMD INSTALL --no-byte-compile -l library clone/bindings/r
if ldd library/cdpp/libs/cdpp.so | grep -E 'libcdpp|lapacke'; then exit 1; fi
R_LIBS=$folder/library Rscript "$root/tests/clients/client.R"
R_LIBS=$folder/library Rscript "$root/tests/clients/dppm.R"

echo 'The tarball'
quietly R CMD build clone/bindings/r
rm -rf clone
# The checks that need a network are off, or see an empty repository. The manual needs LaTeX, and the
# tests stage has run the tests.
mkdir -p repository/src/contrib
: >repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$folder/repository'))" >Rprofile
R_PROFILE_USER=$folder/Rprofile _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    _R_CHECK_ORPHANED_=false R CMD check --as-cran --no-manual --no-tests cdpp_*.tar.gz
if grep -E '^Status: .*(WARNING|ERROR)' cdpp.Rcheck/00check.log; then exit 1; fi
R_LIBS=$folder/cdpp.Rcheck Rscript "$root/tests/clients/dppm.R"
