#!/bin/sh
# The ABI and the exports. They are read from debug information, which costs least without
# optimisation.
set -eu

build=$1/abi
[ -f "$build/build.ninja" ] ||
    meson setup -Dbuildtype=debug -Ddefault_library=shared -Dprogram=disabled -Dtests=disabled \
        "$build" >/dev/null
meson compile -C "$build" --ninja-args=--quiet lib/cdpp
sh tests/install/abi.sh "$build/lib/libcdpp.so"
