#!/bin/sh
# The last commit's Python package, installed by pip from a git URL, an sdist and a wheel, and used
# outside the checkout with no libcdpp on any path.
set -eu

root=$PWD
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
unset CDPP_LIBRARY LD_LIBRARY_PATH PKG_CONFIG_PATH PYTHONPATH
export MPLBACKEND=Agg PYTHONDONTWRITEBYTECODE=1

quietly() {
    "$@" >"$folder/log" 2>&1 || {
        cat "$folder/log"
        return 1
    }
}

# The compiler's cache already holds every object, if pip builds with the flags of the tests stage
# and at its depth: the cache knows the system's headers by relative paths.
case $root in /*/*/*)
    TMPDIR=$folder/$(dirname "$root" | cut -d / -f 4-)
    export TMPDIR
    mkdir -p "$TMPDIR"
    ;;
esac
pip() {
    quietly "$python" -m pip "$@" --no-build-isolation --no-index --no-cache-dir \
        --config-settings setup-args=-Dwerror=true
}

# Makes an environment, in which Debian's pip, build tools and NumPy serve.
enter() {
    echo "From $1"
    /usr/bin/python3 -m venv --system-site-packages --without-pip "$folder/$1"
    python=$folder/$1/bin/python
}

install_and_use() {
    pip install "$1"
    "$python" "$root/bindings/python/tests/installed.py" "$root/examples/data"
}

git clone --quiet "file://$root" "$folder/clone"
cd "$folder"

enter git
install_and_use "git+file://$folder/clone"

enter sdist
(cd clone && quietly "$python" -c 'import mesonpy; mesonpy.build_sdist("..")')
install_and_use cdpp-*.tar.gz

enter wheel
pip wheel --no-deps cdpp-*.tar.gz
install_and_use cdpp-*.whl

"$python" "$root/tests/clients/client.py"
