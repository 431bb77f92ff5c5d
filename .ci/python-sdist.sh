#!/bin/sh
# The last commit's Python package, installed from an sdist, and from a wheel that was made of it.
set -eu

# shellcheck source=.ci/pip.sh
. .ci/pip.sh

enter sdist
(cd clone && quietly "$python" -c 'import mesonpy; mesonpy.build_sdist("..")')
install_and_use cdpp-*.tar.gz

enter wheel
pip wheel --no-deps cdpp-*.tar.gz
install_and_use cdpp-*.whl
