#!/bin/sh
# The brief suites that the sanitizers stage leaves out.
set -eu

exec sh .ci/sanitizers.sh "$1" heavy
