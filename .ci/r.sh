#!/bin/sh
# The last commit's R package, built as a tarball, checked as CRAN would, and used.
set -eu

# shellcheck source=.ci/outside.sh
. .ci/outside.sh
cd "$folder"

# With the flags of the tests stage, the compiler's cache already holds every object.
export R_MAKEVARS_USER="$root/tests/clients/Makevars"

git clone --quiet "file://$root" clone
quietly R CMD build clone/bindings/r
rm -rf clone
# The checks that need a network are off, or see an empty repository. The manual needs LaTeX. The
# build has run the vignette, and the tests stage the tests.
mkdir -p repository/src/contrib
: >repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$folder/repository'))" >Rprofile
R_PROFILE_USER=$folder/Rprofile _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    _R_CHECK_ORPHANED_=false R CMD check --as-cran --no-manual --no-tests --no-vignettes \
    cdpp_*.tar.gz
if grep -E '^Status: .*(WARNING|ERROR)' cdpp.Rcheck/00check.log; then exit 1; fi
R_LIBS=$folder/cdpp.Rcheck Rscript "$root/tests/clients/client.R"
