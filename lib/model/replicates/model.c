/* Its curves and estimates are those of a pattern at the mean intensity, so most operations are
 * passed on as they come. */
#include "model/replicates/private.h"

static const struct model *inner_of(const struct model *model)
{
    return replicates_of(model)->inner;
}

#define PASS_ON(operation, ...) inner_of(model)->operations->operation(inner_of(model), __VA_ARGS__)

static void release(struct model *model)
{
    dpp_model_free(((struct replicates *)model)->inner);
}

static struct numbers parameter(const struct model *model, cdpp_parameter which)
{
    if (which == CDPP_PARAMETER_RELATIVE_INTENSITIES)
        return replicates_of(model)->relative;
    if (which == CDPP_PARAMETER_INTENSITY_SPREAD)
        return (struct numbers){&replicates_of(model)->spread, 1};
    return PASS_ON(parameter, which);
}

/* The variance at a given f is nearly in proportion to f, whose mean is 1. So
 *
 *     Var N = Var(N | f = 1) + (E N)^2 (exp(spread^2) - 1). */
static cdpp_status count_variance(const struct model *model, struct arena *scratch, double *value)
{
    double mean;
    TRY(PASS_ON(expected_count, scratch, &mean));
    TRY(PASS_ON(count_variance, scratch, value));
    *value += square(mean) * expm1(square(replicates_of(model)->spread));
    return CDPP_OK;
}

static cdpp_status estimates(const struct model *model, struct arena *arena, cdpp_estimates *table)
{
    return PASS_ON(estimates, arena, table);
}

static void write_inner(const struct model *model, struct writer *writer)
{
    PASS_ON(write, writer);
}

static cdpp_status intensity(const struct model *model, const double *points, size_t count,
                             struct arena *scratch, double *values)
{
    return PASS_ON(intensity, points, count, scratch, values);
}

static cdpp_status pair_correlation(const struct model *model, struct pairs pairs,
                                    struct arena *scratch, double *values)
{
    return PASS_ON(pair_correlation, pairs, scratch, values);
}

static cdpp_status expected_count(const struct model *model, struct arena *scratch, double *value)
{
    return PASS_ON(expected_count, scratch, value);
}

static cdpp_status intervals(const struct model *model, struct inquiry *inquiry,
                             const struct job *job, struct arena *arena, cdpp_estimates *table)
{
    inquiry->unequal = true;
    return PASS_ON(intervals->intervals, inquiry, job, arena, table);
}

static cdpp_status band(const struct model *model, struct inquiry *inquiry, const struct job *job,
                        struct arena *arena, struct curve_band *made)
{
    inquiry->unequal = true;
    return PASS_ON(intervals->band, inquiry, job, arena, made);
}

static cdpp_status score_roughly(const struct model *model, const struct observation *observation,
                                 struct patterns patterns, const struct job *job,
                                 struct arena *scratch, double *scores, double *errors)
{
    bool exact = true;
    return observation
               ? dpp_replicates_score_given(model, observation, patterns, job, scratch, scores,
                                            errors, &exact)
               : dpp_replicates_integrate(model, patterns, job, scratch, scores, errors, &exact);
}

static cdpp_status score(const struct model *model, struct patterns patterns, const struct job *job,
                         struct arena *scratch, double *scores, bool *exact)
{
    double *errors = NEW(scratch, double, patterns.count);
    TRY(scratch->status);
    return dpp_replicates_integrate(model, patterns, job, scratch, scores, errors, exact);
}

static const struct model_operations operations = {
    .parameter = parameter,
    .estimates = estimates,
    .intensity = intensity,
    .pair_correlation = pair_correlation,
    .expected_count = expected_count,
    .count_variance = count_variance,
    .score = score,
    .sampler = dpp_replicates_sampler,
    .refit = dpp_replicates_refit,
    .write = write_inner,
    .release = release,
    .conditional = &dpp_replicates_conditional,
    .intervals = &(const struct interval_operations){dpp_replicates_errors, intervals, band},
    .gibbs = &(const struct gibbs_operations){.score = score_roughly},
    .wrapper = &(const struct wrapper_operations){dpp_replicates_for_pattern},
};

cdpp_status dpp_replicates_create(const struct model *inner, double spread, struct numbers relative,
                                  struct model **model)
{
    struct replicates *made =
        dpp_model_create(sizeof *made, &operations, inner->kind, inner->window);
    if (!made)
        return CDPP_ERROR_MEMORY;
    made->base.typical = inner;
    made->base.interacts = inner->interacts;
    dpp_model_take_intensity(&made->base, inner);
    made->inner = dpp_model_retain(inner);
    made->spread = spread;
    made->relative = (struct numbers){
        COPY(&made->base.arena, double, relative.values, relative.count), relative.count};
    *model = &made->base;
    return made->base.arena.status;
}
