#!/bin/sh
# Installs those Debian packages of the named groups that are missing.
#
#     sh .ci/packages.sh GROUP...
set -eu

# The serial build has the lower priority, so with both the threaded one stays the system's BLAS.
both_openblas='libopenblas0-pthread libopenblas0-serial'

packages_of() {
    case $1 in
    library) echo gcc libc6-dev meson pkg-config libopenblas-dev liblapacke-dev ;;
    program) echo libgeos-dev libjansson-dev libutf8proc-dev zlib1g-dev libcairo2-dev \
        libpango1.0-dev fonts-dejavu-core fonts-wqy-microhei fonts-noto-core ;;
    tests) echo check g++ python3 gdal-bin ;;
    r) echo r-base-dev r-cran-spatstat r-cran-testthat r-cran-jsonlite ;;
    python) echo python3-numpy python3-pytest python3-matplotlib python3-sklearn python3-geopandas \
        python3-venv python3-pip python3-mesonpy ;;
    packaging) echo git cmake make r-cran-knitr r-cran-rmarkdown pandoc qpdf ;;
    lint) echo git clang-format clang-tidy libomp-dev shellcheck flake8 mypy r-cran-lintr ;;
    trust) echo git ccache clang lld libclang-rt-dev libomp-dev abigail-tools gcovr \
        libblas-dev liblapack-dev gfortran "$both_openblas" ;;
    *)
        echo "packages.sh: there is no group '$1'" >&2
        exit 2
        ;;
    esac
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

wanted=
for group; do
    wanted="$wanted $(packages_of "$group")"
done

if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Going on as if the equivalents of these were installed:$wanted" >&2
    exit 0
fi

set --
for package in $wanted; do
    dpkg-query --show --showformat '${db:Status-Status}\n' "$package" 2>/dev/null |
        grep -qx installed || set -- "$@" "$package"
done

if [ $# -gt 0 ]; then
    echo "Installing $*" >&2
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
fi
