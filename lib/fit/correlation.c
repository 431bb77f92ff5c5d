/* The correlation fit. */
#include "fit/handles.h"

#include "linalg/runtime.h"
#include "support/check.h"

#include <math.h>
#include <string.h>

static cdpp_status correlate(const struct model *model, double gamma, const cdpp_options *options,
                             struct model **correlated)
{
    struct job job = dpp_job_start(options, model->calls_back);
    struct arena scratch = {0};
    if (gamma == 1 && !dpp_model_offers(model, OFFER_PAPER)) {
        *correlated = dpp_model_retain(model);
        return CDPP_OK;
    }
    TRY(dpp_model_require(model, OFFER_PAPER, "gamma other than 1"));
    return dpp_arena_finish(
        &scratch, model->operations->paper->correlate(model, gamma, &job, &scratch, correlated));
}

cdpp_status cdpp_correlation_fit_create(const cdpp_likelihood_fit *fit, double gamma,
                                        const cdpp_options *options,
                                        cdpp_correlation_fit **correlation)
{
    REQUIRE_OUTPUT(correlation);
    REQUIRE(fit);
    TRY(dpp_check_positive("gamma", gamma));
    cdpp_correlation_fit *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    made->memory_limit = dpp_options_or_defaults(options)->memory_limit;
    cdpp_status status = correlate(fit->model, gamma, options, &made->model);
    if (status == CDPP_OK)
        *correlation = made;
    else
        cdpp_correlation_fit_free(made);
    return status;
}

void cdpp_correlation_fit_free(cdpp_correlation_fit *correlation)
{
    if (!correlation)
        return;
    dpp_model_free(correlation->model);
    dpp_arena_free(&correlation->arena);
}

cdpp_status cdpp_correlation_fit_evaluate(const cdpp_correlation_fit *correlation, const double *x,
                                          const double *y, size_t count, double *values)
{
    REQUIRE(correlation);
    const struct model *model = correlation->model->typical;
    TRY(dpp_model_require(model, OFFER_KERNELS, "correlation kernel"));
    return dpp_evaluate_pairs(model, model->operations->kernels->correlation,
                              (struct pairs){x, y, count}, values);
}

cdpp_status cdpp_correlation_fit_intensity(const cdpp_correlation_fit *correlation,
                                           const double *points, size_t count, double *values)
{
    REQUIRE(correlation);
    const struct model *model = correlation->model;
    TRY(dpp_check_array("values", values, count, 1));
    TRY(dpp_check_finite("points", points, count, model->window->dimension));
    if (count == 0)
        return CDPP_OK;
    struct arena scratch = {0};
    cdpp_status status = model->operations->intensity(model, points, count, &scratch, values);
    return dpp_arena_finish(&scratch, dpp_check_results(status, values, count));
}

cdpp_status cdpp_correlation_fit_pair_correlation(const cdpp_correlation_fit *correlation,
                                                  const double *x, const double *y, size_t count,
                                                  double *values)
{
    REQUIRE(correlation);
    const struct model *model = correlation->model;
    return dpp_evaluate_pairs(model, model->operations->pair_correlation,
                              (struct pairs){x, y, count}, values);
}

cdpp_status cdpp_correlation_fit_spectral_density(const cdpp_correlation_fit *correlation,
                                                  const double *frequencies, size_t count,
                                                  double *values)
{
    REQUIRE(correlation);
    const struct model *model = correlation->model->typical;
    TRY(dpp_check_array("values", values, count, 1));
    TRY(dpp_check_finite("frequencies", frequencies, count, 1));
    TRY(dpp_model_require(model, OFFER_KERNELS, "spectral density"));
    TRY(dpp_model_require(model, OFFER_STATIONARITY, "spectral density"));
    for (size_t i = 0; i < count; i++)
        values[i] = model->operations->kernels->spectral_density(model, fabs(frequencies[i]));
    return CDPP_OK;
}

cdpp_status cdpp_correlation_fit_potential(const cdpp_correlation_fit *correlation,
                                           const double *distances, size_t count, double *values)
{
    REQUIRE(correlation);
    const struct model *model = correlation->model->typical;
    TRY(dpp_check_array("values", values, count, 1));
    TRY(dpp_check_finite("distances", distances, count, 1));
    TRY(dpp_model_require(model, OFFER_POTENTIAL, "pair potential"));
    for (size_t i = 0; i < count; i++)
        values[i] = model->operations->gibbs->potential(model, fabs(distances[i]));
    return CDPP_OK;
}

static void map_point(const struct model *model, const double *point, double *image,
                      double *derivative)
{
    size_t d = model->window->dimension;
    double x[DPP_MAX_DIMENSION] = {0};
    struct small slopes;
    memcpy(x, point, d * sizeof *x);
    if (model->map)
        dpp_map_apply(model->map, x, x, &slopes);
    if (image)
        memcpy(image, x, d * sizeof *x);
    for (size_t i = 0; derivative && i < d * d; i++)
        derivative[i] = model->map ? slopes.at[i / d][i % d] : i % (d + 1) == 0;
}

cdpp_status cdpp_correlation_fit_map(const cdpp_correlation_fit *correlation, const double *points,
                                     size_t count, double *images, double *derivatives)
{
    REQUIRE(correlation);
    const struct model *model = correlation->model;
    size_t d = model->window->dimension;
    TRY(dpp_check_finite("points", points, count, d));
    for (size_t i = 0; i < count; i++)
        map_point(model, points + i * d, images ? images + i * d : NULL,
                  derivatives ? derivatives + i * d * d : NULL);
    TRY(dpp_check_results(CDPP_OK, images, images ? count * d : 0));
    return dpp_check_results(CDPP_OK, derivatives, derivatives ? count * d * d : 0);
}

cdpp_status cdpp_correlation_fit_eigenvalues(const cdpp_correlation_fit *correlation,
                                             double *values, size_t capacity, size_t *count)
{
    REQUIRE(correlation);
    cdpp_options options = *dpp_options_or_defaults(NULL);
    options.memory_limit = correlation->memory_limit;
    return cdpp_correlation_fit_find_eigenvalues(correlation, &options, values, capacity, count);
}

cdpp_status cdpp_correlation_fit_find_eigenvalues(const cdpp_correlation_fit *correlation,
                                                  const cdpp_options *options, double *values,
                                                  size_t capacity, size_t *count)
{
    REQUIRE(correlation);
    REQUIRE(count);
    TRY(dpp_check_array("values", values, capacity, 1));
    const struct model *model = correlation->model->typical;
    *count = 0;
    TRY(dpp_model_require(model, OFFER_KERNELS, "eigenvalues"));
    struct arena scratch = {0};
    struct numbers all = {0};
    struct job job = dpp_job_start(options, model->calls_back);
    cdpp_status status = model->operations->kernels->eigenvalues(model, &job, &scratch, &all);
    *count = status == CDPP_OK ? all.count : 0;
    if (min_size(capacity, *count) > 0)
        memcpy(values, all.values, min_size(capacity, *count) * sizeof *values);
    return dpp_arena_finish(&scratch, status);
}

cdpp_status cdpp_correlation_fit_expected_count(const cdpp_correlation_fit *correlation,
                                                double *value)
{
    REQUIRE(correlation);
    REQUIRE(value);
    const struct model *model = correlation->model;
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, model->operations->expected_count(model, &scratch, value));
}

cdpp_status cdpp_correlation_fit_count_variance(const cdpp_correlation_fit *correlation,
                                                double *value)
{
    REQUIRE(correlation);
    REQUIRE(value);
    const struct model *model = correlation->model;
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, model->operations->count_variance(model, &scratch, value));
}

cdpp_status cdpp_correlation_fit_nodes_needed(const cdpp_correlation_fit *correlation,
                                              double epsilon, double delta, double *nodes)
{
    REQUIRE(correlation);
    REQUIRE(nodes);
    TRY(dpp_check_between("epsilon", epsilon, 0, 1));
    TRY(dpp_check_between("delta", delta, 0, 1));
    const struct model *model = correlation->model;
    TRY(dpp_model_require(model, OFFER_PAPER, "bound on its random nodes"));
    *nodes = model->operations->paper->nodes_needed(model, epsilon, delta);
    return CDPP_OK;
}
