#!/bin/sh
# The ABI and the exports. Types are read from debug information, which the build of the tests stage
# lacks, so the files that name a public function are compiled again, into a stand-in.
#
#     sh .ci/abi.sh WORK [--record]
set -eu

library=$1/main/lib/libcdpp.so
sh tests/install/exports.sh "$library"

soname=$(objdump -p "$library" | awk '$1 == "SONAME" { print $2 }')
# shellcheck disable=SC2046 # the flags and the files are words
cc -std=c11 -g -shared -fPIC -fvisibility=hidden -D_XOPEN_SOURCE=700 -DDPP_OPENBLAS -Iinclude -Ilib \
    $(pkg-config --cflags openblas) $(grep -rlE --include '*.c' '\bcdpp_[a-z0-9_]+\(' lib | sort) \
    -Wl,--version-script=lib/cdpp.map -Wl,-soname,"$soname" -o "$1/abi.so"
sh tests/install/abi.sh "$1/abi.so" "${2:-}"
