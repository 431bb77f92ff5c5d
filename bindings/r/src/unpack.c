/* From what R/pack.R made to the library's handles. */
#include "operations.h"

static cdpp_status create_window(SEXP window, cdpp_window **made)
{
    SEXP lower = field(window, "lower"), upper = field(window, "upper"),
         rings = field(window, "rings");
    if (rings != R_NilValue)
        return cdpp_window_create_polygon(REAL(field(window, "vertices")), sizes_of(rings),
                                          length_of(rings), made);
    if (has(window, "inside"))
        return cdpp_window_create_mask(REAL(lower), REAL(upper), sizes_of(field(window, "sizes")),
                                       LOGICAL(field(window, "inside")), made);
    return cdpp_window_create_box(length_of(lower), REAL(lower), REAL(upper), made);
}

/* NULL frees the last one. */
static void unpack_window(struct scope *s, SEXP window)
{
    cdpp_window_free(s->window);
    s->window = NULL;
    if (window != R_NilValue)
        check(s, create_window(window, &s->window));
}

static size_t count_in(const cdpp_window *window, SEXP points)
{
    if ((size_t)Rf_nrows(points) != cdpp_window_dimension(window))
        Rf_errorcall(R_NilValue, "the points have %d coordinates, and need %d", Rf_nrows(points),
                     (int)cdpp_window_dimension(window));
    return (size_t)Rf_ncols(points);
}

size_t count_points(const struct scope *s, SEXP points)
{
    return count_in(cdpp_likelihood_fit_window(s->fit), points);
}

/* A pattern with no window of its own has that of the one before. */
static void unpack_patterns(struct scope *s, SEXP patterns, cdpp_dataset **dataset)
{
    if (patterns == R_NilValue)
        return;
    check(s, cdpp_dataset_create(dataset));
    check(s, cdpp_dataset_set_duplicates(*dataset, (cdpp_policy)number(s->request, "duplicates")));
    if (has(s->request, "outside"))
        check(s, cdpp_dataset_set_outside(*dataset, (cdpp_policy)number(s->request, "outside")));
    SEXP options = field(s->request, "options");
    if (has(options, "seed"))
        check(s, cdpp_dataset_set_seed(*dataset, (uint64_t)number(options, "seed")));
    for (R_xlen_t i = 0; i < XLENGTH(patterns); i++) {
        SEXP pattern = VECTOR_ELT(patterns, i), points = field(pattern, "points");
        if (has(pattern, "window"))
            unpack_window(s, field(pattern, "window"));
        check(s, cdpp_dataset_add(*dataset, s->window, REAL(points), count_in(s->window, points)));
    }
}

void unpack_request(struct scope *s)
{
    SEXP bytes = field(s->request, "bytes");
    unpack_options(s, field(s->request, "options"));
    if (bytes != R_NilValue)
        check(s, cdpp_likelihood_fit_load_bytes(RAW(bytes), length_of(bytes), s->options, &s->fit));
    unpack_patterns(s, field(s->request, "patterns"), &s->dataset);
    unpack_patterns(s, field(s->request, "given"), &s->seen);
    unpack_window(s, field(s->request, "window"));
}

const cdpp_correlation_fit *correlation_of(struct scope *s)
{
    double gamma = has(s->request, "gamma") ? number(s->request, "gamma") : 1;
    if (!s->correlation)
        check(s, cdpp_correlation_fit_create(s->fit, gamma, s->options, &s->correlation));
    return s->correlation;
}
