/* Fitting: first the inner model, given every count, and then the intensities. */
#include "model/replicates/private.h"

#include <stdio.h>
#include <string.h>

/* No fitted DPP's count varies less, so this only guards a division. */
static const double least_dispersion = 1e-3;

/* What the inner model is fitted to. At its own intensity, 0, an empty pattern says nothing. */
static cdpp_status separate(struct fit_request request, struct arena *arena,
                            struct fit_request *inner)
{
    *inner = request;
    inner->separate = true;
    return dpp_patterns_occupied(request.patterns, arena, &inner->patterns);
}

static cdpp_status find_dispersion(const struct model *model, struct arena *scratch, double *value)
{
    double mean, variance;
    TRY(model->operations->expected_count(model, scratch, &mean));
    TRY(model->operations->count_variance(model, scratch, &variance));
    *value = fmax(variance / mean, least_dispersion);
    return CDPP_OK;
}

static cdpp_status wrap(const struct model *fitted, struct patterns patterns, struct arena *scratch,
                        struct model **model)
{
    struct tallies tallies;
    double *relative = NEW(scratch, double, patterns.count), scale;
    TRY(scratch->status);
    TRY(dpp_replicates_tally(fitted, patterns, scratch, &tallies));
    TRY(find_dispersion(fitted, scratch, &tallies.dispersion));
    double spread = dpp_estimate_spread(tallies, &scale);
    for (size_t i = 0; i < patterns.count; i++)
        relative[i] = tallies.items[i].seen / tallies.items[i].expected;

    struct model *inner = NULL;
    cdpp_status status = make_denser(fitted, scale, patterns.items->window, &inner);
    if (status == CDPP_OK)
        status =
            dpp_replicates_create(inner, spread, (struct numbers){relative, patterns.count}, model);
    dpp_model_free(inner);
    return status;
}

static void tell_intensities(const struct model *model, struct report *report)
{
    struct numbers relative = replicates_of(model)->relative;
    double least = INFINITY;
    for (size_t i = 0; i < relative.count; i++)
        least = lesser(least, relative.values[i]);
    size_t used = strlen(report->finding);
    snprintf(report->finding + used, sizeof report->finding - used,
             "%seach pattern has its own intensity, from %.2f to %.2f times the mean%s",
             used ? "; " : "", least, largest_of(relative.values, relative.count),
             model->interacts ? ", and the same repulsion in units of its own spacing" : "");
}

/* The report's figures are per pattern, and the inner fit did not count the empty ones. */
static void restate(struct report *report, double fraction)
{
    report->objective *= fraction;
    for (size_t i = 0; i < report->iterations; i++)
        report->history[i] *= fraction;
    for (size_t i = 0; i < report->candidate_count; i++)
        report->candidates[i].score *= fraction;
}

cdpp_status dpp_replicates_fit(dpp_inner_fit fit, struct fit_request request, const struct job *job,
                               struct report *report, struct model **model)
{
    struct arena scratch = {0};
    struct fit_request occupied;
    struct model *fitted = NULL;
    cdpp_status status = separate(request, &scratch, &occupied);
    if (status == CDPP_OK)
        status = fit(occupied, job, report, &fitted);
    if (status == CDPP_OK)
        status = wrap(fitted, request.patterns, &scratch, model);
    if (status == CDPP_OK) {
        restate(report, (double)occupied.patterns.count / (double)request.patterns.count);
        tell_intensities(*model, report);
    }
    dpp_model_free(fitted);
    return dpp_arena_finish(&scratch, status);
}

cdpp_status dpp_replicates_refit(const struct model *model, struct fit_request request,
                                 const struct job *job, struct report *report,
                                 struct model **refitted)
{
    const struct model *inner = replicates_of(model)->inner;
    struct arena scratch = {0};
    struct fit_request occupied;
    struct model *fitted = NULL;
    cdpp_status status = separate(request, &scratch, &occupied);
    if (status == CDPP_OK)
        status = inner->operations->refit(inner, occupied, job, report, &fitted);
    if (status == CDPP_OK)
        status = wrap(fitted, request.patterns, &scratch, refitted);
    dpp_model_free(fitted);
    return dpp_arena_finish(&scratch, status);
}

/* The mean of m intensities is less sure than the counts alone suggest: the variance of its
 * logarithm gains Var(f) / m. */
cdpp_status dpp_replicates_errors(const struct model *model, struct fit_request request,
                                  const struct job *job, struct arena *scratch,
                                  cdpp_estimates *estimates)
{
    const struct replicates *self = replicates_of(model);
    struct fit_request occupied;
    TRY(separate(request, scratch, &occupied));
    TRY(self->inner->operations->intervals->errors(self->inner, occupied, job, scratch, estimates));
    double between = sqrt(expm1(square(self->spread)) / (double)request.patterns.count);
    struct named_estimate *row = &estimates->rows[DPP_INTENSITY_ROW];
    dpp_estimate_set_relative_error(row, hypot(row->standard_error / row->value, between));
    size_t intercept = cdpp_estimates_find(estimates, "intercept");
    if (intercept < estimates->count) {
        row = &estimates->rows[intercept];
        dpp_estimate_set_error(row, hypot(row->standard_error, between));
    }
    return CDPP_OK;
}
