/* Making and keeping models, and scoring and drawing patterns. */
#include "operations.h"

#include <stdio.h>

enum {
    WARNING_SIZE = 1024
};

static void put_bytes(struct scope *s, SEXP list)
{
    size_t size = cdpp_likelihood_fit_saved_size(s->made);
    SEXP bytes = put(list, "bytes", Rf_allocVector(RAWSXP, (R_xlen_t)size));
    check(s, cdpp_likelihood_fit_save_bytes(s->made, RAW(bytes), size));
}

static SEXP pack_made(struct scope *s)
{
    SEXP result = start_list();
    put_bytes(s, result);
    return finish_list(result);
}

static void put_points(SEXP list, const cdpp_dataset *dataset)
{
    size_t count = cdpp_dataset_pattern_count(dataset),
           dimension = cdpp_window_dimension(cdpp_dataset_window(dataset, 0));
    SEXP patterns = put(list, "points", Rf_allocVector(VECSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++)
        SET_VECTOR_ELT(patterns, (R_xlen_t)i,
                       point_matrix(cdpp_dataset_points(dataset, i), dimension,
                                    cdpp_dataset_pattern_size(dataset, i)));
}

/* With the points as they were fitted, after any were dropped or moved. */
SEXP fit_model(struct scope *s)
{
    check(s, cdpp_likelihood_fit_create(s->dataset, s->options, &s->made));
    SEXP result = start_list();
    put_bytes(s, result);
    put_points(result, s->dataset);
    return finish_list(result);
}

SEXP build_family(struct scope *s)
{
    SEXP member = field(s->request, "member");
    check(s, cdpp_likelihood_fit_create_family((cdpp_family)number(member, "family"),
                                               number(member, "intensity"), number(member, "alpha"),
                                               number(member, "shape"), s->window, &s->made));
    return pack_made(s);
}

SEXP own_model(struct scope *s)
{
    check(s, cdpp_likelihood_fit_create_for_pattern(s->fit, s->dataset, 0, &s->made));
    return pack_made(s);
}

SEXP load_model(struct scope *s)
{
    const char *path = Rf_translateChar(Rf_asChar(field(s->request, "path")));
    check(s, cdpp_likelihood_fit_load(path, s->options, &s->made));
    return pack_made(s);
}

SEXP save_model(struct scope *s)
{
    check(s,
          cdpp_likelihood_fit_save(s->fit, Rf_translateChar(Rf_asChar(field(s->request, "path")))));
    return R_NilValue;
}

SEXP score_patterns(struct scope *s)
{
    SEXP result = start_list();
    size_t count = cdpp_dataset_pattern_count(s->dataset);
    double *scores = put_numbers(result, "scores", count),
           *errors = put_numbers(result, "se", count);
    int exact;
    check(s, s->seen ? cdpp_conditional_score_with_errors(s->fit, s->seen, 0, s->dataset,
                                                          s->options, scores, errors, &exact)
                     : cdpp_likelihood_fit_score_with_errors(s->fit, s->dataset, s->options, scores,
                                                             errors, &exact));
    put(result, "exact", Rf_ScalarLogical(exact));
    return finish_list(result);
}

/* R raises it afterwards, since a handler may jump. */
static void keep_warning(void *kept, cdpp_warning code, const char *message)
{
    (void)code;
    snprintf(kept, WARNING_SIZE, "%s", message);
}

SEXP draw_patterns(struct scope *s)
{
    char doubt[WARNING_SIZE] = "";
    check(s, cdpp_options_set_warning(s->options, keep_warning, doubt));
    check(s, cdpp_rng_create((uint64_t)number(s->request, "seed"), &s->rng));
    check(s, s->seen ? cdpp_conditional_sampler_create(s->fit, s->seen, 0, s->window, s->options,
                                                       &s->sampler)
                     : cdpp_sampler_create(s->fit, s->window, s->options, &s->sampler));
    check(s, cdpp_sampler_draw(s->sampler, s->rng, (size_t)number(s->request, "count"), s->options,
                               &s->drawn));
    SEXP result = start_list();
    put_points(result, s->drawn);
    if (*doubt)
        put_text(result, "warning", doubt);
    return finish_list(result);
}
