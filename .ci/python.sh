#!/bin/sh
# The last commit's Python package, which pip builds into a wheel from a git URL.
set -eu

# shellcheck source=.ci/pip.sh
. .ci/pip.sh

enter git
install_and_use "git+file://$folder/clone"
