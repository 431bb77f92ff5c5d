#!/bin/sh
# Builds the library for systems unlike this one.
#
#     sh tests/install/unusual.sh SOURCE
set -eu

source=$(cd "$1" && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
set -- -Dprogram=disabled -Dtests=disabled -Doptimization=0

echo 'The static library alone, under a prefix with a space'
meson setup "$@" -Ddefault_library=static --prefix "$folder/my prefix" --libdir lib static "$source" \
    >/dev/null
meson install -C static >/dev/null
flags=$(PKG_CONFIG_PATH="$folder/my prefix/lib/pkgconfig" pkg-config --cflags --libs cdpp)
eval "cc \"\$source/examples/simple.c\" $flags -o simple"
./simple | grep 'per unit area'
sh "$source/tests/install/cmake.sh" "$folder/my prefix" cdpp::cdpp cdpp::static

echo 'A linker without version scripts'
cat >plain-cc <<'END'
#!/bin/sh
case "$*" in *--version-script*) exit 1 ;; esac
exec cc "$@"
END
chmod +x plain-cc
CC=$folder/plain-cc meson setup "$@" -Ddefault_library=shared --prefix /nowhere \
    --libdir "lib/$(cc -print-multiarch)" plain "$source" >/dev/null
meson install -C plain --destdir "$folder/staged" >/dev/null
sh "$source/tests/install/exports.sh" plain/lib/libcdpp.so

echo 'That build, for a multiarch folder, staged and then moved'
mv staged/nowhere 'moved here'
sh "$source/tests/install/cmake.sh" "$folder/moved here" cdpp::cdpp
