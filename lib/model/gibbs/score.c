/* Scores. The far parts of a window are independent, and each has a torus of its own. */
#include "model/gibbs/private.h"

#include "pattern/separation.h"

/* The error is under 0.5 for 100 points with room to spare, since it is itself estimated. The steps
 * take a few seconds, and suffice unless the points are close to a crystal. */
static const struct effort full_effort = {0.42, 3e7};

/* However many patterns there are, together they get about the steps of so many. */
static const double patterns_in_full = 4;

static cdpp_status score_group(struct density_request request, const struct separation *parts,
                               const struct group *group, cdpp_rng *rng, const struct job *job,
                               struct arena *scratch, struct noisy *scores)
{
    struct pattern *members = NEW(scratch, struct pattern, group->count);
    struct noisy *own = NEW(scratch, struct noisy, group->count);
    TRY(scratch->status);
    for (size_t m = 0; m < group->count; m++)
        members[m] = parts->patterns.items[group->members[m]];
    TRY(dpp_gibbs_log_density(request, (struct patterns){members, group->count}, rng, job, own));
    for (size_t m = 0; m < group->count; m++) {
        struct noisy *score = &scores[parts->origins[group->members[m]]];
        *score = (struct noisy){score->value + own[m].value, score->variance + own[m].variance};
    }
    return CDPP_OK;
}

cdpp_status dpp_gibbs_add_scores(const struct gibbs *self, struct pattern seen,
                                 struct patterns patterns, struct effort effort, cdpp_rng *rng,
                                 const struct job *job, struct noisy *scores)
{
    struct arena scratch = {0};
    struct separation parts = {0};
    cdpp_status status =
        dpp_separate(patterns, dpp_torus_gap(&self->habitat), true, &scratch, &parts);
    struct density_request request = {&self->traits.lesson.law,
                                      &self->habitat,
                                      self->traits.fluid.lifetime,
                                      seen,
                                      effort.error,
                                      effort.steps *
                                          fmin(patterns_in_full / (double)parts.patterns.count, 1)};
    for (size_t g = 0; status == CDPP_OK && g < parts.groups.count; g++) {
        status = score_group(request, &parts, &parts.groups.items[g], rng, job, &scratch, scores);
        if (status == CDPP_OK)
            status = dpp_job_progress(job, "scoring", (double)(g + 1) / (double)parts.groups.count);
    }
    dpp_separation_release(&parts);
    return dpp_arena_finish(&scratch, status);
}

cdpp_status dpp_gibbs_score_roughly(const struct model *model,
                                    const struct observation *observation, struct patterns patterns,
                                    const struct job *job, struct arena *scratch, double *scores,
                                    double *errors)
{
    struct noisy *found = NEW(scratch, struct noisy, patterns.count);
    TRY(scratch->status);
    cdpp_rng rng = dpp_rng_seeded(job->options->seed);
    TRY(dpp_gibbs_add_scores(as_gibbs(model), observation ? observation->seen : (struct pattern){0},
                             patterns, full_effort, &rng, job, found));
    for (size_t i = 0; i < patterns.count; i++) {
        scores[i] = found[i].value;
        if (errors)
            errors[i] = sqrt(found[i].variance);
    }
    return CDPP_OK;
}

cdpp_status dpp_gibbs_score_given(const struct model *model, const struct observation *observation,
                                  struct patterns patterns, const struct job *job,
                                  struct arena *scratch, double *scores, bool *exact)
{
    *exact = false;
    return dpp_gibbs_score_roughly(model, observation, patterns, job, scratch, scores, NULL);
}

cdpp_status dpp_gibbs_score(const struct model *model, struct patterns patterns,
                            const struct job *job, struct arena *scratch, double *scores,
                            bool *exact)
{
    return dpp_gibbs_score_given(model, NULL, patterns, job, scratch, scores, exact);
}
