#!/bin/sh
# Runs the guide's R and Python examples, once tests/clients/r.sh has installed the R package.
#
#     sh tests/docs/packages.sh "$PWD/build"
set -eu

# shellcheck source=tests/clients/environment.sh
. "$(dirname "$0")/../clients/environment.sh"

"$CDPP_PYTHON" "$root/tests/docs/guide.py" python
"$CDPP_PYTHON" "$root/tests/docs/guide.py" r
