/* A trend as bytes, laid out in docs/reference/format.md. */
#include "trend/trend.h"

#include <string.h>

static void write_series(const struct cosines *series, size_t dimension, struct writer *writer)
{
    for (size_t k = 0; k < dimension; k++) {
        const struct ruler *ruler = &series->rulers[k];
        dpp_write_doubles(writer, (double[]){ruler->lower, ruler->length, ruler->kept}, 3);
        dpp_write_integer(writer, ruler->gap_count);
        for (size_t i = 0; i < ruler->gap_count; i++)
            dpp_write_doubles(writer, (double[]){ruler->gaps[i].lower, ruler->gaps[i].upper}, 2);
        dpp_write_integer(writer, series->counts[k]);
    }
    dpp_write_double(writer, series->far_value);
    dpp_write_doubles(writer, series->coefficients, product_of(series->counts, dimension));
}

void dpp_trend_write(const struct trend *trend, struct writer *writer)
{
    dpp_write_integer(writer, trend->kind);
    if (trend->kind == CDPP_TREND_NONE)
        return;
    dpp_write_integer(writer, dpp_trend_size(trend));
    dpp_write_double(writer, trend->offset);
    dpp_write_doubles(writer, trend->coefficients, dpp_trend_size(trend));
    if (trend->kind == CDPP_TREND_SMOOTH)
        write_series(&trend->series, trend->dimension, writer);
    if (trend->kind == CDPP_TREND_COVARIATES && writer->version >= 2)
        dpp_covariates_write(&trend->covariates, writer);
}

static cdpp_status read_ruler(struct reader *reader, struct ruler *ruler)
{
    dpp_read_finite(reader, &ruler->lower, 1);
    dpp_read_finite(reader, &ruler->length, 1);
    dpp_read_finite(reader, &ruler->kept, 1);
    ruler->gap_count = dpp_read_integer(reader, DPP_MAX_GAPS);
    for (struct interval *gap = ruler->gaps; gap < ruler->gaps + ruler->gap_count; gap++) {
        dpp_read_finite(reader, &gap->lower, 1);
        dpp_read_finite(reader, &gap->upper, 1);
        dpp_read_expect(reader,
                        gap->upper - gap->lower > ruler->kept && isfinite(gap->upper - gap->lower),
                        "a gap in its trend is too narrow");
    }
    return dpp_read_expect(reader, isnormal(ruler->length) && ruler->length > 0 && ruler->kept >= 0,
                           "its trend has no extent");
}

static cdpp_status read_series(struct reader *reader, size_t dimension, struct cosines *series)
{
    for (size_t k = 0; k < dimension; k++) {
        TRY(read_ruler(reader, &series->rulers[k]));
        series->counts[k] = dpp_read_integer(reader, DPP_MAX_AXIS_COSINES);
    }
    size_t size = product_of(series->counts, dimension);
    TRY(dpp_read_expect(reader, size > 0 && size <= DPP_MAX_COSINES,
                        "its trend has the wrong number of cosines"));
    dpp_read_finite(reader, &series->far_value, 1);
    dpp_read_finite(reader, series->coefficients, size);
    return reader->status;
}

/* Whether two sets of rasters stand for the same terms, on whatever grids. */
static bool are_same_terms(const struct covariates *saved, const struct covariates *given)
{
    bool same = layer_count(saved) > 0 && layer_count(saved) == layer_count(given);
    for (size_t j = 0; same && j < layer_count(saved); j++) {
        const struct layer *one = saved->layers[j], *other = given->layers[j];
        same = strcmp(one->name, other->name) == 0 && one->is_offset == other->is_offset &&
               one->raster->dimension == other->raster->dimension;
    }
    return same;
}

static cdpp_status read_covariates(struct reader *reader, size_t size,
                                   const struct covariates *given, struct trend *trend)
{
    if (reader->version >= 2)
        TRY(dpp_covariates_read(reader, trend->dimension, &trend->covariates));
    if (are_same_terms(&trend->covariates, given)) {
        dpp_covariates_release(&trend->covariates);
        dpp_covariates_retain(given);
        trend->covariates = *given;
    }
    if (trend->covariates.count > 0)
        return CDPP_OK;
    if (!given->callback || size != given->count)
        return FAIL(
            CDPP_ERROR_CALLBACK,
            "the model's trend is in %zu covariates of a program's own, and the options give %zu: "
            "load it with the same covariates that it was fitted with",
            size, given->callback ? given->count : 0);
    trend->covariates = *given;
    return CDPP_OK;
}

cdpp_status dpp_trend_read(struct reader *reader, const cdpp_window *window,
                           const cdpp_options *options, struct trend *trend)
{
    cdpp_trend last = reader->version < 2 ? CDPP_TREND_COVARIATES : CDPP_TREND_SMOOTH;
    cdpp_trend kind =
        (cdpp_trend)dpp_read_integer(reader, window->dimension <= 3 ? last : CDPP_TREND_NONE);
    TRY(dpp_read_expect(reader, kind != CDPP_TREND_AUTO, "it names no trend"));
    TRY(dpp_trend_start(kind, window, (struct covariates){0}, trend));
    if (kind == CDPP_TREND_NONE)
        return CDPP_OK;

    size_t size = dpp_read_integer(reader, DPP_MAX_COVARIATES);
    dpp_read_finite(reader, &trend->offset, 1);
    dpp_read_finite(reader, trend->coefficients, size);
    TRY(dpp_read_expect(reader, size > 0 || kind == CDPP_TREND_SMOOTH, "its trend is empty"));
    if (kind == CDPP_TREND_SMOOTH)
        TRY(read_series(reader, trend->dimension, &trend->series));
    if (kind == CDPP_TREND_COVARIATES)
        TRY(read_covariates(reader, size, &options->covariates, trend));
    return dpp_read_expect(reader, size == dpp_trend_size(trend), "its trend has the wrong size");
}
