/* Conditioning. The seen count fixes f at its posterior mode, and the inner model at that f is then
 * conditioned. So intensities, scores and draws all belong to one process. */
#include "model/replicates/private.h"

static cdpp_status likely_factor(const struct replicates *self, const struct pattern *seen,
                                 struct arena *scratch, double *factor)
{
    *factor = 1;
    if (!seen->window || self->spread < DPP_LEAST_SPREAD)
        return CDPP_OK;
    struct tallies tallies;
    TRY(dpp_replicates_tally(self->inner, (struct patterns){seen, 1}, scratch, &tallies));
    struct posterior posterior = dpp_count_posterior(*tallies.items, self->spread);
    *factor = exp(posterior.mode);
    return CDPP_OK;
}

static cdpp_status given_count(const struct model *model, const struct pattern *seen,
                               struct model **likely)
{
    struct arena scratch = {0};
    double factor;
    TRY(dpp_arena_finish(&scratch, likely_factor(replicates_of(model), seen, &scratch, &factor)));
    return make_denser(model->typical, factor, model->window, likely);
}

static cdpp_status intensity_given(const struct model *model, const struct pattern *seen,
                                   const double *points, size_t count, const struct job *job,
                                   struct arena *scratch, double *values)
{
    struct model *likely = NULL;
    cdpp_status status = given_count(model, seen, &likely);
    if (status == CDPP_OK)
        status = likely->operations->conditional->intensity(likely, seen, points, count, job,
                                                            scratch, values);
    dpp_model_free(likely);
    return status;
}

cdpp_status dpp_replicates_score_given(const struct model *model,
                                       const struct observation *observation,
                                       struct patterns patterns, const struct job *job,
                                       struct arena *scratch, double *scores, double *errors,
                                       bool *exact)
{
    struct model *likely = NULL;
    cdpp_status status = given_count(model, &observation->seen, &likely);
    if (status == CDPP_OK)
        status =
            dpp_model_score(likely, observation, patterns, job, scratch, scores, errors, exact);
    dpp_model_free(likely);
    return status;
}

static cdpp_status score_given(const struct model *model, const struct observation *observation,
                               struct patterns patterns, const struct job *job,
                               struct arena *scratch, double *scores, bool *exact)
{
    double *errors = NEW(scratch, double, patterns.count);
    TRY(scratch->status);
    return dpp_replicates_score_given(model, observation, patterns, job, scratch, scores, errors,
                                      exact);
}

static cdpp_status sampler_given(const struct model *model, const struct observation *observation,
                                 const struct job *job, struct sampler **sampler)
{
    struct model *likely = NULL;
    cdpp_status status = given_count(model, &observation->seen, &likely);
    if (status == CDPP_OK)
        status = likely->operations->conditional->sampler(likely, observation, job, sampler);
    dpp_model_free(likely);
    return status;
}

const struct conditional_operations dpp_replicates_conditional = {intensity_given, score_given,
                                                                  sampler_given};
