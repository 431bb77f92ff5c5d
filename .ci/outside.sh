# shellcheck shell=sh
# For stages that use the last commit outside the checkout, with no libcdpp to be found. It sets
# $root to the checkout, and $folder to an empty one that is removed at the end.
# shellcheck disable=SC2034
root=$PWD
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
unset CDPP_LIBRARY LD_LIBRARY_PATH PKG_CONFIG_PATH PYTHONPATH

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$folder/log" 2>&1 || {
        cat "$folder/log"
        return 1
    }
}
