/* The one routine that R calls. */
#include "operations.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <string.h>

static const struct {
    const char *name;
    operation *run;
} operations[] = {
    {"fit", fit_model},
    {"build", build_family},
    {"own", own_model},
    {"load", load_model},
    {"save", save_model},
    {"score", score_patterns},
    {"draw", draw_patterns},
    {"describe", describe_model},
    {"intensity", evaluate_intensity},
    {"pairs", evaluate_pairs},
    {"spectrum", evaluate_spectrum},
    {"potential", evaluate_potential},
    {"map", evaluate_map},
    {"curve", evaluate_curve},
    {"residuals", evaluate_residuals},
    {"eigenvalues", find_eigenvalues},
    {"count", find_count},
    {"determinant", find_determinant},
    {"bounds", find_bounds},
    {"intervals", find_intervals},
    {"band", find_band},
    {"check", check_fit},
    {"compare", compare_groups},
};

static SEXP dispatch(struct scope *scope)
{
    const char *name = CHAR(Rf_asChar(field(scope->request, "operation")));
    unpack_request(scope);
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++)
        if (strcmp(operations[i].name, name) == 0)
            return operations[i].run(scope);
    Rf_error("libcdpp has no operation \"%s\"", name);
}

static SEXP request(SEXP list)
{
    return with_scope(dispatch, list);
}

attribute_visible void R_init_cdpp(DllInfo *library);

void R_init_cdpp(DllInfo *library)
{
    static const R_CallMethodDef calls[] = {{"request", (DL_FUNC)(void (*)(void))request, 1},
                                            {NULL, NULL, 0}};
    R_registerRoutines(library, NULL, calls, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
