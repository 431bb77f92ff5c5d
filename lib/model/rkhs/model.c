/* Making the model, and the operations that need only its eigenvalues. */
#include "model/rkhs/private.h"

#include "fredholm/determinant.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "model/rkhs/rkhs.h"

#include <float.h>
#include <math.h>

enum {
    LEAST_REPLICATES = 5 /* on fewer, its intensity follows any clusters */
};

static const struct model_operations operations;

cdpp_status dpp_rkhs_create(const cdpp_window *window, const struct kernel *kernel, size_t centres,
                            size_t rank, size_t tuning_rows, struct model **model)
{
    struct rkhs *rkhs = dpp_model_create(sizeof *rkhs, &operations, CDPP_MODEL_RKHS, window);
    if (!rkhs)
        return CDPP_ERROR_MEMORY;
    *model = &rkhs->model;
    struct arena *arena = &rkhs->model.arena;
    rkhs->model.calls_back = kernel->type == CDPP_KERNEL_CALLBACK;
    rkhs->model.least_replicates = LEAST_REPLICATES;
    rkhs->kernel = *kernel;
    rkhs->centres = dpp_matrix_new(arena, centres, window->dimension);
    rkhs->factor = dpp_matrix_new(arena, centres, rank);
    rkhs->eigenvalues = NEW(arena, double, rank);
    rkhs->operator_eigenvalues = NEW(arena, double, rank);
    rkhs->tuning = dpp_matrix_new(arena, tuning_rows, DPP_TUNING_COLUMNS);
    rkhs->type_code = kernel->type;
    rkhs->rank = (double)rank;
    rkhs->feature_count = (double)centres;
    return arena->status;
}

cdpp_status dpp_rkhs_diagonalise(struct rkhs *rkhs, struct matrix factor, struct matrix moments,
                                 struct arena *scratch)
{
    struct eigen_work work = dpp_eigen_work(scratch, moments.rows);
    TRY(scratch->status);
    TRY(dpp_eigen(moments, rkhs->eigenvalues, work));
    for (size_t j = 0; j < moments.rows; j++)
        rkhs->eigenvalues[j] = fmax(rkhs->eigenvalues[j], 0);
    dpp_multiply(1, factor, PLAIN, moments, TRANSPOSED, 0, rkhs->factor);
    return CDPP_OK;
}

static struct numbers one(const double *value)
{
    return (struct numbers){value, 1};
}

static struct numbers all_of(struct matrix m)
{
    return (struct numbers){m.data, m.rows * m.columns};
}

static struct numbers parameter(const struct model *model, cdpp_parameter which)
{
    const struct rkhs *rkhs = as_rkhs(model);
    switch (which) {
    case CDPP_PARAMETER_BACKGROUND:
        return one(&rkhs->background);
    case CDPP_PARAMETER_KERNEL_TYPE:
        return one(&rkhs->type_code);
    case CDPP_PARAMETER_SIGMA:
        return (struct numbers){rkhs->kernel.bandwidths, rkhs->kernel.bandwidth_count};
    case CDPP_PARAMETER_LAMBDA:
        return one(&rkhs->origin.lambda);
    case CDPP_PARAMETER_SCALE:
        return one(&rkhs->origin.scale);
    case CDPP_PARAMETER_RANK:
        return one(&rkhs->rank);
    case CDPP_PARAMETER_TRACE:
        return one(&rkhs->origin.trace);
    case CDPP_PARAMETER_OPTIMALITY:
        return one(&rkhs->origin.optimality);
    case CDPP_PARAMETER_FEATURES:
        return one(&rkhs->feature_count);
    case CDPP_PARAMETER_RESIDUAL:
        return one(&rkhs->origin.residual);
    case CDPP_PARAMETER_CENTRES:
        return all_of(rkhs->centres);
    case CDPP_PARAMETER_FACTOR:
        return all_of(rkhs->factor);
    case CDPP_PARAMETER_TUNING:
        return all_of(rkhs->tuning);
    default:
        return (struct numbers){0};
    }
}

static void log_determinant_bound(const struct model *model, size_t nodes, double delta,
                                  double *c_n, double *bound)
{
    const struct rkhs *rkhs = as_rkhs(model);
    *c_n = dpp_fredholm_sampling_error(rkhs->origin.supremum, rkhs->origin.top, nodes, delta);
    *bound = dpp_fredholm_log_determinant(rkhs->operator_eigenvalues, rkhs->factor.columns, *c_n);
}

/* The eigenvalue of K that goes with one of L. Rounding must not take it to 1. */
static double inclusion(double eigenvalue)
{
    return fmin(eigenvalue / (1 + eigenvalue), 1 - DBL_EPSILON / 2);
}

static cdpp_status eigenvalues(const struct model *model, const struct job *job,
                               struct arena *scratch, struct numbers *numbers)
{
    const struct rkhs *rkhs = as_rkhs(model);
    TRY(dpp_job_poll(job));
    double *values = NEW(scratch, double, rkhs->factor.columns);
    TRY(scratch->status);
    for (size_t j = 0; j < rkhs->factor.columns; j++)
        values[j] = inclusion(rkhs->eigenvalues[j]);
    *numbers = (struct numbers){values, rkhs->factor.columns};
    return CDPP_OK;
}

static cdpp_status expected_count(const struct model *model, struct arena *scratch, double *value)
{
    (void)scratch;
    const struct rkhs *rkhs = as_rkhs(model);
    *value = dpp_fredholm_expected_count(rkhs->eigenvalues, rkhs->factor.columns, 1) +
             rkhs->background * model->window->volume;
    return CDPP_OK;
}

static cdpp_status count_variance(const struct model *model, struct arena *scratch, double *value)
{
    (void)scratch;
    const struct rkhs *rkhs = as_rkhs(model);
    *value = rkhs->background * model->window->volume;
    for (size_t j = 0; j < rkhs->factor.columns; j++)
        *value += inclusion(rkhs->eigenvalues[j]) / (1 + rkhs->eigenvalues[j]);
    return CDPP_OK;
}

/* p = 8 kappa^2 |A| / epsilon^2 log(4 Tr K / (delta |K|)), where A is already divided by gamma */
static double nodes_needed(const struct model *model, double epsilon, double delta)
{
    const struct rkhs *rkhs = as_rkhs(model);
    double trace = dpp_fredholm_expected_count(rkhs->eigenvalues, rkhs->factor.columns, 1);
    double norm = inclusion(rkhs->eigenvalues[0]), spread = norm > 0 ? trace / norm : 1;
    double size = 8 * rkhs->origin.supremum * rkhs->operator_eigenvalues[0] / epsilon / epsilon;
    return fmin(fmax(ceil(size * (log(4 * spread) - log(delta))), 1), DBL_MAX);
}

static cdpp_status fit(struct fit_request request, const struct job *job, struct report *report,
                       struct model **model)
{
    return dpp_rkhs_fit(request.patterns, job, report, NULL, model);
}

static cdpp_status refit(const struct model *model, struct fit_request request,
                         const struct job *job, struct report *report, struct model **refitted)
{
    const struct rkhs *rkhs = as_rkhs(model);
    cdpp_options options = *job->options;
    options.trend = CDPP_TREND_NONE;
    options.geometry = CDPP_GEOMETRY_NONE;
    options.kernel = rkhs->kernel;
    options.lambda = rkhs->origin.lambda;
    options.calibrate = rkhs->background > 0;
    struct job fixed = *job;
    fixed.options = &options;
    return fit(request, &fixed, report, refitted);
}

static const struct model_operations operations = {
    .name = "the paper's model",
    .parameter = parameter,
    .estimates = dpp_rkhs_estimates,
    .intensity = dpp_rkhs_intensity,
    .pair_correlation = dpp_pair_correlation_from_kernel,
    .expected_count = expected_count,
    .count_variance = count_variance,
    .score = dpp_rkhs_score,
    .sampler = dpp_rkhs_sampler,
    .refit = refit,
    .write = dpp_rkhs_write,
    .kernels =
        &(const struct kernel_operations){dpp_rkhs_likelihood_kernel, dpp_rkhs_correlation_kernel,
                                          dpp_rkhs_log_determinant, .eigenvalues = eigenvalues},
    .conditional =
        &(const struct conditional_operations){dpp_rkhs_intensity_given, dpp_rkhs_score_given,
                                               dpp_rkhs_sampler_given},
    .intervals = &dpp_rkhs_intervals,
    .paper =
        &(const struct paper_operations){dpp_rkhs_correlate, log_determinant_bound, nodes_needed},
};

const struct model_kind dpp_rkhs_kind = {fit, dpp_rkhs_read};
