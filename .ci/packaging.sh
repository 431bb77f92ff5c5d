#!/bin/sh
# The last commit as a tarball, and cloned as a subproject. Each is built, installed and used
# outside the checkout.
set -eu

# shellcheck source=.ci/outside.sh
. .ci/outside.sh

# Builds and installs the source in $folder/$1.
build() {
    name=$1
    shift
    quietly meson setup --prefix "$folder/$name-prefix" --libdir lib "$@" \
        "$folder/$name/build" "$folder/$name"
    quietly meson install -C "$folder/$name/build"
}

echo 'The tarball'
quietly meson dist -C "$1/main" --no-tests --allow-dirty --formats gztar
mkdir "$folder/tarball"
tar -xf "$1"/main/meson-dist/cdpp-*.tar.gz -C "$folder/tarball" --strip-components 1
build tarball -Dtests=disabled -Doptimization=0
"$folder/tarball-prefix/bin/cdpp" fit examples/data/island.csv --window examples/data/island.wkt \
    --model poisson

echo 'A subproject'
mkdir -p "$folder/host/subprojects"
cp tests/install/host/meson.build examples/simple.c "$folder/host"
printf '[wrap-git]\nurl = file://%s\nrevision = %s\n\n[provide]\ndependency_names = cdpp\n' \
    "$root" "$(git rev-parse HEAD)" >"$folder/host/subprojects/cdpp.wrap"
quietly meson setup --force-fallback-for cdpp "$folder/host/default" "$folder/host"
grep -q -e '-O3.*lib/window/box.c' "$folder/host/default/compile_commands.json"
build host --force-fallback-for cdpp -Dcdpp:optimise=false
grep -q -e '-O0.*lib/window/box.c' "$folder/host/build/compile_commands.json"
LD_LIBRARY_PATH=$folder/host-prefix/lib "$folder/host-prefix/bin/simple" | grep 'per unit area'

sh tests/install/unusual.sh "$folder/tarball"
