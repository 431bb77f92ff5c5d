# shellcheck shell=sh
# What lets Python and R find the packages, the library and the program of the build folder $1.
root=$(cd "$(dirname "$0")/../.." && pwd)
export CDPP_LIBRARY="$1/lib/libcdpp.so" CDPP_PROGRAM="$1/cli/cdpp" R_LIBS="$1/r/library"
export PYTHONPATH="$root/bindings/python" PYTHONDONTWRITEBYTECODE=1 MPLBACKEND=Agg

# Debian's modules belong to its own Python, which need not be first on the path.
CDPP_PYTHON=/usr/bin/python3
[ -x $CDPP_PYTHON ] || CDPP_PYTHON=python3
export CDPP_PYTHON

skip() {
    echo "SKIP $*"
    exit 77
}
