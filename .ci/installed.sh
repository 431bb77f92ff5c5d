#!/bin/sh
# Installs the build of the tests stage, and uses it as other people's programs would.
set -eu

work=$1
prefix=$work/prefix
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig" LD_LIBRARY_PATH="$prefix/lib"

meson install -C "$work/main" --quiet
sh tests/install/link.sh

[ "$("$prefix/bin/cdpp" --version)" = "cdpp $(pkg-config --modversion cdpp)" ]
grep -q '^\.TH' "$prefix/share/man/man1/cdpp.1"
sh tests/install/restart.sh "$prefix/bin/cdpp"
sh tests/install/serial.sh "$prefix/bin/cdpp"

sh tests/install/cmake.sh "$prefix" cdpp::cdpp cdpp::static PkgConfig::cdpp
cmake -S examples/cmake -B "$work/cmake" --log-level=WARNING -DCMAKE_PREFIX_PATH="$prefix" \
    -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON --no-warn-unused-cli
cmake --build "$work/cmake"
"$work/cmake/client" | grep 'stationary: intensity'

# The Python package also serves from the path, with an installed library.
PYTHONPATH=bindings/python /usr/bin/python3 -B tests/clients/client.py
Rscript tests/clients/kest.R "$prefix/bin/cdpp"

sh examples/quickstart.sh "$work/main"
