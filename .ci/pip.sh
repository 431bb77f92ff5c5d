# shellcheck shell=sh
# For the stages that install the Python package. It leaves them in an empty folder.

# shellcheck source=.ci/outside.sh
. .ci/outside.sh
export MPLBACKEND=Agg PYTHONDONTWRITEBYTECODE=1
cd "$folder" || exit

# With the flags of the tests stage, the compiler's cache already holds every object.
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
    "$python" "$root/tests/clients/client.py"
}

git clone --quiet "file://$root" clone
