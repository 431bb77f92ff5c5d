#!/bin/sh
# The linters, on all code. It needs the build of the tests stage.
set -eu

work=$1

git ls-files '*.c' '*.h' '*.cpp' | xargs clang-format --dry-run --Werror
git ls-files '*.sh' .ci/run | xargs shellcheck --external-sources
git ls-files '*.py' | xargs flake8
mypy --strict --cache-dir "$work/mypy" bindings/python/cdpp tests/bench/*.py tests/docs/*.py \
    tests/calibration/*.py
git ls-files '*.R' | xargs Rscript .ci/lint.R
sh .ci/layers.sh

tidy() {
    xargs -P "$(nproc)" -I FILE clang-tidy --quiet FILE "$@" 2>"$work/tidy.log"
}
# The analyser gives up on a function after so many steps; its default takes several minutes.
# In a test it would only follow every way for an assertion to fail.
git ls-files 'lib/*.c' 'cli/*.c' 'examples/*.c' 'examples/*.cpp' | tidy -p "$work/main" \
    --extra-arg=-Xclang --extra-arg=-analyzer-config --extra-arg=-Xclang --extra-arg=max-nodes=20000
git ls-files 'tests/*.c' | tidy -p "$work/main" --checks='-clang-analyzer-*'
git ls-files 'bindings/r/*.c' | tidy -- -Iinclude -Wall -Wextra -Wconversion -Werror \
    -isystem "$(Rscript -e 'cat(R.home("include"))')"
