#include "estimate/table.h"

#include "kernel/spectrum.h"
#include "optimise/root.h"
#include "support/covariates.h"
#include "support/numbers.h"
#include "support/special.h"

#include <math.h>
#include <string.h>

enum {
    NAME_SIZE = 256 /* holds a covariate's */
};

static bool holds_too_little(const void *freedom, double t)
{
    double nu = *(const double *)freedom;
    return dpp_beta_tail(0.5, nu / 2, t * t / nu) > 0.05;
}

double dpp_student_deviate(double freedom)
{
    struct bracket range = {DPP_DEVIATE, 13};
    return dpp_bisect(holds_too_little, &freedom, range, 1e-6, 0).high;
}

cdpp_status dpp_estimates_add(cdpp_estimates *estimates, const char *name, double value,
                              struct arena *arena)
{
    struct named_estimate *rows = dpp_arena_grow(arena, estimates->rows, &estimates->capacity,
                                                 estimates->count + 1, sizeof *rows);
    const char *copy = COPY(arena, char, name, strlen(name) + 1);
    TRY(arena->status);
    estimates->rows = rows;
    rows[estimates->count++] = (struct named_estimate){copy, value, NAN, NAN, NAN};
    return CDPP_OK;
}

cdpp_status dpp_estimates_begin(cdpp_estimates *estimates, struct overview overview,
                                size_t dimension, struct arena *arena)
{
    TRY(dpp_estimates_add(estimates, "intensity", overview.intensity, arena));
    TRY(dpp_estimates_add(estimates, "strength", clamp(overview.strength, 0, 1), arena));
    return dpp_estimates_add(estimates, "radius",
                             dpp_ball_radius(dimension, fmax(overview.volume, 0)), arena);
}

/* At a given intensity, the strength goes as the radius to the power d. */
void dpp_estimates_censor(cdpp_estimates *estimates, size_t dimension)
{
    if (estimates->count <= DPP_RADIUS_ROW || !(estimates->rows[DPP_STRENGTH_ROW].value > 0))
        return;
    struct named_estimate *strength = &estimates->rows[DPP_STRENGTH_ROW],
                          *radius = &estimates->rows[DPP_RADIUS_ROW];
    estimates->censored = true;
    if (isnan(strength->upper))
        return;
    strength->upper = 1;
    radius->upper =
        fmax(radius->upper, radius->value / pow(strength->value, 1 / (double)dimension));
}

cdpp_status dpp_estimates_mark_coefficients(cdpp_estimates *estimates, size_t count,
                                            struct arena *arena)
{
    struct matrix covariance = dpp_matrix_new(arena, count, count);
    TRY(arena->status);
    for (size_t i = 0; i < count * count; i++)
        covariance.data[i] = NAN;
    estimates->covariance = covariance;
    return CDPP_OK;
}

void dpp_estimates_set_covariance(cdpp_estimates *estimates, struct matrix covariance)
{
    struct named_estimate *coefficients = estimates->rows + estimates->count - covariance.rows;
    dpp_matrix_copy(covariance, estimates->covariance);
    for (size_t j = 0; j < covariance.rows; j++)
        dpp_estimate_set_error(&coefficients[j], sqrt(row_of(covariance, j)[j]));
}

void dpp_estimate_set_margin(struct named_estimate *estimate, double standard_error, double deviate)
{
    estimate->standard_error = standard_error;
    estimate->lower = estimate->value - deviate * standard_error;
    estimate->upper = estimate->value + deviate * standard_error;
}

void dpp_estimate_set_error(struct named_estimate *estimate, double standard_error)
{
    dpp_estimate_set_margin(estimate, standard_error, DPP_DEVIATE);
}

void dpp_estimate_set_relative_error(struct named_estimate *estimate, double relative_error)
{
    estimate->standard_error = estimate->value * relative_error;
    estimate->lower = estimate->value * exp(-DPP_DEVIATE * relative_error);
    estimate->upper = estimate->value * exp(DPP_DEVIATE * relative_error);
}

void dpp_estimates_write(const cdpp_estimates *estimates, struct writer *writer)
{
    dpp_write_integer(writer, estimates->count);
    for (size_t i = 0; i < estimates->count; i++) {
        struct named_estimate row = estimates->rows[i];
        dpp_write_string(writer, row.name);
        dpp_write_doubles(writer, (double[]){row.value, row.standard_error, row.lower, row.upper},
                          4);
    }
    if (writer->version < 3)
        return;
    dpp_write_integer(writer, estimates->covariance.rows);
    for (size_t j = 0; j < estimates->covariance.rows; j++)
        dpp_write_doubles(writer, row_of(estimates->covariance, j), j);
}

static cdpp_status read_covariance(struct reader *reader, struct arena *arena,
                                   cdpp_estimates *estimates)
{
    size_t count = dpp_read_integer(reader, min_size(estimates->count, 1 + DPP_MAX_COVARIATES));
    TRY(dpp_estimates_mark_coefficients(estimates, count, arena));
    for (size_t j = 0; j < count; j++)
        for (size_t k = 0; k < j; k++)
            row_of(estimates->covariance, j)[k] = dpp_read_double(reader);
    return reader->status;
}

cdpp_status dpp_estimates_read(struct reader *reader, struct arena *arena,
                               cdpp_estimates *estimates)
{
    size_t count = dpp_read_count(reader, 5 * sizeof(double));
    for (size_t i = 0; i < count; i++) {
        char name[NAME_SIZE];
        dpp_read_string(reader, name, sizeof name);
        TRY(reader->status);
        TRY(dpp_estimates_add(estimates, name, dpp_read_double(reader), arena));
        estimates->rows[i].standard_error = dpp_read_double(reader);
        estimates->rows[i].lower = dpp_read_double(reader);
        estimates->rows[i].upper = dpp_read_double(reader);
    }
    return reader->version < 3 ? reader->status : read_covariance(reader, arena, estimates);
}

static struct named_estimate row_at(const cdpp_estimates *estimates, size_t index)
{
    return index < cdpp_estimates_count(estimates)
               ? estimates->rows[index]
               : (struct named_estimate){NULL, NAN, NAN, NAN, NAN};
}

size_t cdpp_estimates_count(const cdpp_estimates *estimates)
{
    return estimates ? estimates->count : 0;
}

size_t cdpp_estimates_find(const cdpp_estimates *estimates, const char *name)
{
    size_t index = 0, count = cdpp_estimates_count(estimates);
    while (index < count && !(name && strcmp(estimates->rows[index].name, name) == 0))
        index++;
    return index;
}

const char *cdpp_estimates_name(const cdpp_estimates *estimates, size_t index)
{
    return row_at(estimates, index).name;
}

double cdpp_estimates_value(const cdpp_estimates *estimates, size_t index)
{
    return row_at(estimates, index).value;
}

int cdpp_estimates_is_censored(const cdpp_estimates *estimates, size_t index)
{
    return estimates && estimates->censored &&
           (index == DPP_STRENGTH_ROW || index == DPP_RADIUS_ROW);
}

double cdpp_estimates_standard_error(const cdpp_estimates *estimates, size_t index)
{
    return row_at(estimates, index).standard_error;
}

double cdpp_estimates_lower(const cdpp_estimates *estimates, size_t index)
{
    return row_at(estimates, index).lower;
}

double cdpp_estimates_upper(const cdpp_estimates *estimates, size_t index)
{
    return row_at(estimates, index).upper;
}

double cdpp_estimates_covariance(const cdpp_estimates *estimates, size_t row, size_t column)
{
    if (row == column)
        return square(row_at(estimates, row).standard_error);
    size_t low = min_size(row, column), high = max_size(row, column);
    if (high >= cdpp_estimates_count(estimates))
        return NAN;
    size_t first = estimates->count - estimates->covariance.rows;
    return low < first ? NAN : row_of(estimates->covariance, high - first)[low - first];
}
