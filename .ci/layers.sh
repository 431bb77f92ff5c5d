#!/bin/sh
# A folder of lib/ includes only those before it in lib/meson.build, only linalg sees BLAS and
# LAPACK, a model's struct stays in its folder, and what is built on the library sees only the
# public headers.
set -eu

status=0
forbid() {
    if grep -rnE "$@"; then status=1; fi
}

later=
for folder in $(sed -n "1,/^]/s/^  '\([a-z]*\)',\$/\1/p" lib/meson.build | tac); do
    [ -z "$later" ] || forbid "#include \"(${later#|})/" "lib/$folder"
    [ "$folder" = linalg ] || forbid '#include <(cblas|lapack)' "lib/$folder"
    later="$later|$folder"
done
forbid "#include \"(${later#|})/" bindings cli examples

# Inside lib/model only kinds.c knows the models, and none knows another.
forbid '#include "model/[a-z]+/' lib/model/*.[ch] --exclude kinds.c
for path in lib/model/*/; do
    model=$(basename "$path")
    forbid "#include \"model/$model/" lib/model/*/*.[ch] --exclude "lib/model/$model/*"
    # Elsewhere a model is known by the header of its name alone.
    if grep -rn "#include \"model/$model/" lib | grep -v "^lib/model/$model/" |
        grep -vE "/$model\.h\""; then
        status=1
    fi
    forbid '#include ".*private\.h"' "$path$model.h"
done
# Simulation and inference see a model's operations, and no process, even through other headers.
if cc -MM -Iinclude -Ilib lib/simulate/*.c lib/infer/*.c | grep -E 'lib/(process|sampler)/'; then
    status=1
fi
# Nothing else asks a model's kind, but to report it.
forbid 'model->kind *[=!]=|switch \(.*model->kind' lib --exclude-dir model

# A struct that a header defines has its tag to itself, in the library or in the program.
for tree in lib cli; do
    for tag in $(grep -rhoE '^struct \w+ \{' "$tree" | sort | uniq -d | cut -d ' ' -f 2); do
        if grep -rq "^struct $tag {" "$tree" --include '*.h'; then
            forbid "^struct $tag \{" "$tree"
        fi
    done
done
exit "$status"
