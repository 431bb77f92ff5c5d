/* From a named list to the library's options. R has checked that counts are whole and in range, and
 * has turned each choice into its enum's value. */
#include "operations.h"

#define SET_IF_GIVEN(name, type)                                                                   \
    check(s, has(options, #name)                                                                   \
                 ? cdpp_options_set_##name(s->options, (type)number(options, #name))               \
                 : CDPP_OK)

static void set_numbers(struct scope *s, SEXP options)
{
    SET_IF_GIVEN(model, cdpp_model);
    SET_IF_GIVEN(family, cdpp_family);
    SET_IF_GIVEN(alpha, double);
    SET_IF_GIVEN(shape, double);
    SET_IF_GIVEN(intensity, double);
    SET_IF_GIVEN(trend, cdpp_trend);
    SET_IF_GIVEN(geometry, cdpp_geometry);
    SET_IF_GIVEN(intensities, cdpp_intensities);
    SET_IF_GIVEN(kernel_type, cdpp_kernel_type);
    SET_IF_GIVEN(lambda, double);
    SET_IF_GIVEN(calibrate, int);
    SET_IF_GIVEN(solver, cdpp_solver);
    SET_IF_GIVEN(rank_tolerance, double);
    SET_IF_GIVEN(max_rank, size_t);
    SET_IF_GIVEN(tolerance, double);
    SET_IF_GIVEN(max_iterations, size_t);
    SET_IF_GIVEN(simulations, size_t);
    SET_IF_GIVEN(exact_draws, int);
    SET_IF_GIVEN(seed, uint64_t);
    SET_IF_GIVEN(threads, size_t);
    SET_IF_GIVEN(memory_limit, uint64_t);
}

static void set_kernel(struct scope *s, SEXP options)
{
    SEXP sigma = field(options, "sigma");
    if (sigma == R_NilValue)
        return;
    cdpp_kernel_type type = has(options, "kernel_type")
                                ? (cdpp_kernel_type)number(options, "kernel_type")
                                : CDPP_KERNEL_GAUSSIAN;
    check(s, cdpp_kernel_create(type, REAL(sigma), length_of(sigma), &s->kernel));
    check(s, cdpp_options_set_kernel(s->options, s->kernel));
}

static void set_nodes(struct scope *s, SEXP options)
{
    SEXP nodes = field(options, "nodes"), weights = field(options, "weights");
    if (nodes != R_NilValue)
        check(s, cdpp_options_set_nodes(s->options, (size_t)Rf_nrows(nodes), REAL(nodes),
                                        weights == R_NilValue ? NULL : REAL(weights),
                                        (size_t)Rf_ncols(nodes)));
    else if (has(options, "quadrature"))
        check(s, cdpp_options_set_quadrature(s->options,
                                             (cdpp_quadrature)number(options, "quadrature"),
                                             (size_t)number(options, "node_count")));
}

static void add_raster(struct scope *s, SEXP raster)
{
    SEXP sizes = field(raster, "sizes");
    const char *name = Rf_translateCharUTF8(STRING_ELT(field(raster, "name"), 0));
    cdpp_raster_free(s->raster);
    s->raster = NULL;
    check(s, cdpp_raster_create(length_of(sizes), REAL(field(raster, "lower")),
                                REAL(field(raster, "upper")), sizes_of(sizes),
                                REAL(field(raster, "cells")), &s->raster));
    check(s, Rf_asLogical(field(raster, "is_offset"))
                 ? cdpp_options_add_offset(s->options, name, s->raster)
                 : cdpp_options_add_covariate(s->options, name, s->raster));
}

static void show_progress(void *unused, const char *stage, double fraction)
{
    (void)unused;
    REprintf("%-16s %3.0f%%\r", stage, 100 * fraction);
}

void unpack_options(struct scope *s, SEXP options)
{
    SEXP rasters = field(options, "rasters");
    set_numbers(s, options);
    set_kernel(s, options);
    set_nodes(s, options);
    for (R_xlen_t j = 0; j < Rf_xlength(rasters); j++)
        add_raster(s, VECTOR_ELT(rasters, j));
    if (number(options, "progress") > 0)
        check(s, cdpp_options_set_progress(s->options, show_progress, NULL));
}
