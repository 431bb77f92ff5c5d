#include "model/stationary/private.h"

#include "process/given.h"
#include "process/operator.h"
#include "process/score.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK = 256 /* pairs at a time */
};

/* Only keeps a Poisson trend finite, however far it is followed. */
static const double highest_ceiling = 1e12;

static const struct model_operations operations;

cdpp_status dpp_stationary_create(const struct process *process, const cdpp_window *window,
                                  struct model **model)
{
    cdpp_model kind = is_poisson(process)            ? CDPP_MODEL_POISSON
                      : process->spectrum.parametric ? CDPP_MODEL_FAMILY
                                                     : CDPP_MODEL_STATIONARY;
    double intensity = intensity_of(process);
    if (!isnormal(intensity) || !isnormal(intensity * window->volume))
        return FAIL(CDPP_ERROR_ARGUMENT,
                    "an intensity of %g in a volume of %g is out of range: use other units",
                    intensity, window->volume);
    struct stationary *made = dpp_model_create(sizeof *made, &operations, kind, window);
    if (!made)
        return CDPP_ERROR_MEMORY;

    struct trend *trend = &made->process.trend;
    made->process = *process;
    trend->dimension = window->dimension;
    trend->ceiling =
        clamp(DPP_HIGHEST_LEVEL / dpp_spectrum_density(&process->spectrum, 0), 1, highest_ceiling);
    made->base.trend = trend->kind;
    made->base.homogeneous = trend->kind == CDPP_TREND_NONE && process->map.bend == NO_BEND;
    made->base.geometry = is_mapped(&process->map) ? process->map.kind : CDPP_GEOMETRY_NONE;
    made->base.map = is_mapped(&process->map) ? &made->process.map : NULL;
    made->base.interacts = dpp_spectrum_density(&process->spectrum, 0) > 0;
    made->base.tiling_intensity = intensity - process->background;
    made->base.calls_back = trend->covariates.callback != NULL;
    made->base.term_names = made->term_names;
    for (size_t j = 0; j < dpp_trend_size(trend); j++)
        made->term_names[j] = dpp_trend_term_name(trend, j);
    dpp_covariates_retain(&trend->covariates);
    made->intensity = intensity;
    made->family = process->spectrum.family;
    made->trend[0] = log(intensity) + trend->offset;
    memcpy(made->trend + 1, trend->coefficients, sizeof trend->coefficients);
    *model = &made->base;
    return CDPP_OK;
}

const struct process *dpp_stationary_process(const struct model *model)
{
    return process_of(model);
}

static void release(struct model *model)
{
    dpp_covariates_release(&((struct stationary *)model)->process.trend.covariates);
}

static struct numbers parameter(const struct model *model, cdpp_parameter which)
{
    const struct stationary *self = (const struct stationary *)model;
    const struct spectrum *spectrum = &self->process.spectrum;
    size_t terms = dpp_trend_size(&self->process.trend);
    switch (which) {
    case CDPP_PARAMETER_BACKGROUND:
        return (struct numbers){&self->process.background, 1};
    case CDPP_PARAMETER_INTENSITY:
        return (struct numbers){&self->intensity, 1};
    case CDPP_PARAMETER_RADII:
        return (struct numbers){spectrum->radii, spectrum->ball_count};
    case CDPP_PARAMETER_WEIGHTS:
        return (struct numbers){spectrum->weights, spectrum->ball_count};
    case CDPP_PARAMETER_TREND:
        return (struct numbers){self->trend, terms > 0 ? 1 + terms : 0};
    case CDPP_PARAMETER_FAMILY:
        return (struct numbers){&self->family, spectrum->parametric};
    case CDPP_PARAMETER_ALPHA:
        return (struct numbers){&spectrum->alpha, spectrum->parametric};
    case CDPP_PARAMETER_SHAPE:
        return (struct numbers){&spectrum->shape,
                                spectrum->parametric && spectrum->family != CDPP_FAMILY_GAUSS};
    default:
        return (struct numbers){0};
    }
}

static cdpp_status denser(const struct model *model, double factor, const cdpp_window *window,
                          struct model **made)
{
    struct process process = dpp_process_denser(process_of(model), factor);
    TRY(dpp_stationary_create(&process, window, made));
    const struct stationary *self = (const struct stationary *)model;
    ((struct stationary *)*made)->held = self->held;
    return CDPP_OK;
}

static cdpp_status score(const struct model *model, struct patterns patterns, const struct job *job,
                         struct arena *scratch, double *scores, bool *exact)
{
    (void)scratch;
    return dpp_process_score(process_of(model), patterns, false, job, scores, exact);
}

static cdpp_status likelihood_kernel(const struct model *model, struct pairs pairs,
                                     struct arena *scratch, double *values)
{
    return dpp_process_likelihood_kernel(process_of(model), model->window, pairs, scratch, values);
}

static cdpp_status log_determinant(const struct model *model, const struct job *job,
                                   struct arena *scratch, double *value)
{
    return dpp_process_log_determinant(process_of(model), model->window, job, scratch, value);
}

static cdpp_status eigenvalues(const struct model *model, const struct job *job,
                               struct arena *scratch, struct numbers *numbers)
{
    return dpp_process_eigenvalues(process_of(model), model->window, job, scratch, numbers);
}

static cdpp_status count_variance(const struct model *model, struct arena *scratch, double *value)
{
    return dpp_process_count_variance(process_of(model), model->window, scratch, value);
}

/* k(x,y) = sqrt(J(x) p(x) J(y) p(y)) K(|T x - T y|) */
static cdpp_status correlation_kernel(const struct model *model, struct pairs pairs,
                                      struct arena *scratch, double *values)
{
    const struct process *process = process_of(model);
    size_t d = model->window->dimension;
    struct matrix images = dpp_matrix_new(scratch, 2, BLOCK * d);
    TRY(scratch->status);
    for (size_t first = 0; first < pairs.count; first += BLOCK) {
        size_t count = min_size(BLOCK, pairs.count - first);
        double at_x[BLOCK], at_y[BLOCK], *x = row_of(images, 0), *y = row_of(images, 1);
        TRY(dpp_process_place(process, pairs.x + first * d, count, x, at_x));
        TRY(dpp_process_place(process, pairs.y + first * d, count, y, at_y));
        for (size_t i = 0; i < count; i++)
            values[first + i] = sqrt(at_x[i] * at_y[i]) *
                                kernel_of(process, sqrt(squared_distance(x + i * d, y + i * d, d)));
    }
    return CDPP_OK;
}

static cdpp_status intensity(const struct model *model, const double *points, size_t count,
                             struct arena *scratch, double *values)
{
    (void)scratch;
    TRY(dpp_process_place(process_of(model), points, count, NULL, values));
    dpp_matrix_scale(matrix_over(values, 1, count), intensity_of(process_of(model)));
    return CDPP_OK;
}

static cdpp_status intensity_given(const struct model *model, const struct pattern *seen,
                                   const double *points, size_t count, const struct job *job,
                                   struct arena *scratch, double *values)
{
    TRY(intensity(model, points, count, scratch, values));
    if (is_poisson(process_of(model)))
        return CDPP_OK;
    return dpp_condition_intensity(process_of(model), seen, points, count, job, scratch, values);
}

static cdpp_status score_given(const struct model *model, const struct observation *observation,
                               struct patterns patterns, const struct job *job,
                               struct arena *scratch, double *scores, bool *exact)
{
    (void)scratch;
    return dpp_process_score_given(process_of(model), observation, patterns, job, scores, exact);
}

static cdpp_status expected_count(const struct model *model, struct arena *scratch, double *value)
{
    (void)scratch;
    struct trend_mass mass;
    TRY(dpp_process_mass(process_of(model), model->window, &mass));
    *value = intensity_of(process_of(model)) * mass.first;
    return CDPP_OK;
}

static double spectral_density(const struct model *model, double frequency)
{
    return dpp_spectrum_density(&process_of(model)->spectrum, frequency);
}

/* g(r) = 1 - (K(r) / rho)^2, whatever the trend */
static double pair_correlation(const struct model *model, double distance)
{
    const struct stationary *self = (const struct stationary *)model;
    return fmax(1 - square(kernel_of(&self->process, distance) / self->intensity), 0);
}

static const struct model_operations operations = {
    .name = "a stationary model",
    .parameter = parameter,
    .estimates = dpp_stationary_estimates,
    .intensity = intensity,
    .pair_correlation = dpp_pair_correlation_from_kernel,
    .expected_count = expected_count,
    .count_variance = count_variance,
    .score = score,
    .sampler = dpp_stationary_sampler,
    .refit = dpp_stationary_refit,
    .write = dpp_stationary_write,
    .release = release,
    .kernels = &(const struct kernel_operations){likelihood_kernel, correlation_kernel,
                                                 log_determinant, eigenvalues, spectral_density},
    .stationary = &(const struct stationary_operations){pair_correlation, denser},
    .conditional = &(const struct conditional_operations){intensity_given, score_given,
                                                          dpp_stationary_sampler_given},
    .intervals = &dpp_stationary_intervals,
};

const struct model_kind dpp_poisson_kind = {dpp_poisson_fit, dpp_stationary_read};
const struct model_kind dpp_stationary_kind = {dpp_stationary_fit, dpp_stationary_read};
const struct model_kind dpp_family_kind = {dpp_family_fit, dpp_stationary_read};
