#!/bin/sh
# Builds and runs a C program with each of those CMake targets, from the installation at PREFIX.
#
#     sh tests/install/cmake.sh PREFIX TARGET...
set -eu

prefix=$1
shift
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
unset LD_LIBRARY_PATH

cmake -S "$(dirname "$0")/cmake" -B "$folder" --log-level=WARNING -DCMAKE_PREFIX_PATH="$prefix" \
    -DTARGETS="$(echo "$*" | tr ' ' ';')" >/dev/null
grep -qF "cdpp_DIR:PATH=$prefix/" "$folder/CMakeCache.txt"
cmake --build "$folder" >/dev/null
for program in "$folder"/with_*; do
    "$program" | grep 'points per unit area'
done
