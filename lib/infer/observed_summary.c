/* The data's summaries, to set beside a model's own.
 *
 * A pattern at f times the mean intensity is enlarged by f^(1/d), which brings it to the mean: its
 * g and G at r are read at r f^(-1/d), and its K is f times that at r f^(-1/d). The patterns are
 * then pooled by their points. */
#include "fit/handles.h"
#include "infer/observed.h"
#include "linalg/product.h"

#include <string.h>

static cdpp_status intensities_at(const struct model *model, struct patterns patterns,
                                  struct arena *scratch, double **intensities)
{
    size_t total = dpp_patterns_total(patterns);
    double *next = *intensities = NEW(scratch, double, total);
    TRY(scratch->status);
    for (const struct pattern *p = patterns.items; p < patterns.items + patterns.count; p++) {
        if (p->count > 0)
            TRY(model->operations->intensity(model, p->points, p->count, scratch, next));
        next += p->count;
    }
    for (size_t i = 0; i < total; i++)
        if (!((*intensities)[i] > 0 && isfinite((*intensities)[i])))
            return FAIL(CDPP_ERROR_DATA,
                        "the model's intensity at point %zu of %zu is %g, and must be finite and "
                        "above zero",
                        i + 1, total, (*intensities)[i]);
    return CDPP_OK;
}

/* What depends on a window alone is prepared once, for all the cohorts. */
struct pooled_summary {
    struct patterns patterns;
    struct estimator estimator; /* never for L */
    struct crowding crowding;
    double *sums, weight;
};

static cdpp_status observe(const struct pooled_summary *pooled, struct cohort cohort,
                           const double *distances, struct arena *scratch, double *values)
{
    size_t first = (size_t)(cohort.patterns.items - pooled->patterns.items);
    struct estimator estimator =
        dpp_estimator_part(&pooled->estimator, first, cohort.patterns, distances);
    cdpp_summary summary = estimator.request.summary;
    double *intensities = NULL;
    if (!cohort.model->homogeneous && summary == CDPP_SUMMARY_K)
        TRY(intensities_at(cohort.model, cohort.patterns, scratch, &intensities));
    TRY(dpp_estimator_apply(&estimator, cohort.patterns, intensities, values));
    if (cohort.model->homogeneous || summary != CDPP_SUMMARY_PAIR_CORRELATION)
        return CDPP_OK;
    return dpp_take_out_intensity(&pooled->crowding, cohort, estimator.request, scratch, values);
}

static cdpp_status add_enlarged(struct pooled_summary *pooled, struct cohort cohort,
                                struct arena *scratch)
{
    struct summary_request request = pooled->estimator.request;
    double *distances = NEW(scratch, double, request.count),
           *values = NEW(scratch, double, request.count), weight = 0;
    TRY(scratch->status);
    for (size_t i = 0; i < cohort.patterns.count; i++)
        weight += fmax((double)cohort.patterns.items[i].count - 1, 0);
    if (weight == 0)
        return CDPP_OK;
    dpp_add_scaled(pow(cohort.factor, -1 / (double)cohort.model->window->dimension),
                   request.distances, distances, request.count);
    TRY(observe(pooled, cohort, distances, scratch, values));
    dpp_add_scaled(request.summary == CDPP_SUMMARY_K ? weight * cohort.factor : weight, values,
                   pooled->sums, request.count);
    pooled->weight += weight;
    return CDPP_OK;
}

static cdpp_status add_cohort(void *pooled, struct cohort cohort)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, add_enlarged(pooled, cohort, &scratch));
}

static cdpp_status pool(const struct model *model, struct patterns patterns,
                        struct summary_request request, struct arena *scratch, double *values)
{
    struct pooled_summary pooled = {patterns, .sums = values};
    TRY(dpp_estimator_prepare(request, patterns, scratch, &pooled.estimator));
    TRY(dpp_crowding_prepare(patterns, scratch, &pooled.crowding));
    memset(values, 0, request.count * sizeof *values);
    TRY(dpp_model_visit(model, patterns, add_cohort, &pooled));
    for (size_t s = 0; s < request.count; s++)
        values[s] /= pooled.weight;
    return CDPP_OK;
}

cdpp_status cdpp_correlation_fit_observed_summary(const cdpp_correlation_fit *correlation,
                                                  const cdpp_dataset *dataset, cdpp_summary summary,
                                                  const double *distances, size_t count,
                                                  double *values)
{
    REQUIRE(correlation);
    REQUIRE(dataset);
    const struct model *model = correlation->model;
    struct patterns patterns;
    struct summary_request request = {summary, distances, count};
    TRY(dpp_check_patterns(model, dataset, &patterns));
    TRY(dpp_require_pair(patterns));
    TRY(dpp_summary_request_check(request, model->window->dimension, values));
    if (count == 0)
        return CDPP_OK;
    struct arena scratch = {0};
    request.summary = summary == CDPP_SUMMARY_L ? CDPP_SUMMARY_K : summary;
    TRY(dpp_arena_finish(&scratch, pool(model, patterns, request, &scratch, values)));
    if (summary == CDPP_SUMMARY_L)
        dpp_k_to_l(model->window->dimension, values, count);
    return CDPP_OK;
}
