#!/bin/sh
# The Python package's tests, against the library and the program in a build folder.
set -eu

# shellcheck source=tests/clients/environment.sh
. "$(dirname "$0")/environment.sh"

"$CDPP_PYTHON" -c 'import geopandas, matplotlib, pytest, sklearn' 2>/dev/null ||
    skip 'the Python tests need pytest, matplotlib, scikit-learn and GeoPandas'
"$CDPP_PYTHON" "$root/tests/clients/client.py"
"$CDPP_PYTHON" -m pytest --quiet -p no:cacheprovider "$root/bindings/python/tests"
