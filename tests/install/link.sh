#!/bin/sh
# Builds and runs C and C++ programs, outside the checkout, with the flags of pkg-config alone.
# shellcheck disable=SC2046 # those flags are words
set -eu

examples=$(cd "$(dirname "$0")/../../examples" && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
cp "$examples/simple.c" "$examples/cmake/client.cpp" .
strict='-Wall -Wextra -pedantic -Werror'
LD_LIBRARY_PATH=$(pkg-config --variable=libdir cdpp)${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
export LD_LIBRARY_PATH

# shellcheck disable=SC2086
for header in "$(pkg-config --variable=includedir cdpp)"/cdpp/*.h; do
    cc -std=c99 $strict -fsyntax-only -x c "$header"
    c++ -std=c++11 $strict -fsyntax-only -x c++ "$header"
done

cc -std=c99 simple.c $(pkg-config --cflags --libs cdpp) -o shared
./shared | grep 'points per unit area'
c++ -std=c++11 client.cpp $(pkg-config --cflags --libs cdpp) -o client
./client | grep 'stationary: intensity'

cc -static simple.c $(pkg-config --static --cflags --libs cdpp) -o static
./static | grep 'points per unit area'
pkg-config --static --libs cdpp | grep -qv lopenblas || nm static | grep -q ' T openblas_get_num'
