#!/bin/sh
# The guide's R and Python examples. It needs the R package that the tests stage installed.
set -eu

exec sh tests/docs/packages.sh "$1/main"
