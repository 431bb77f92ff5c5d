/* A pattern's density is the integral over t = log f of
 *
 *     p(pattern | exp(t)) Normal(t; -spread^2 / 2, spread^2).
 *
 * Most of the work for one t depends on the window alone. So the integrals go in rounds, and the
 * patterns of a window that want the same t in a round are scored together. */
#include "model/replicates/peak.h"

#include "pattern/groups.h"

#include <stdlib.h>

/* The rounds that an integral usually takes. It only paces the report of progress. */
static const double usual_rounds = 5;

struct wish {
    double t;
    size_t group, pattern;
};

struct scoring {
    const struct model *inner;
    struct patterns patterns;
    struct groups groups;
    struct peak_integral *peaks; /* one for each pattern */
    double *errors;              /* likewise: the largest Monte Carlo error of its values */

    /* The round in hand. A run is the wishes of one group for one t. */
    struct wish *wishes;
    struct pattern *wishers;
    double *values, *value_errors;
    size_t *starts, runs; /* of each run, and then their end */
};

static int compare_wishes(const void *first, const void *second)
{
    const struct wish *a = first, *b = second;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (a->t != b->t)
        return a->t < b->t ? -1 : 1;
    return (a->pattern > b->pattern) - (a->pattern < b->pattern);
}

/* Returns the number of wishes. */
static size_t plan_round(struct scoring *scoring)
{
    struct wish *wishes = scoring->wishes;
    size_t count = 0;
    for (size_t g = 0; g < scoring->groups.count; g++) {
        struct group group = scoring->groups.items[g];
        for (const size_t *i = group.members; i < group.members + group.count; i++)
            if (!isnan(scoring->peaks[*i].wanted))
                wishes[count++] = (struct wish){scoring->peaks[*i].wanted, g, *i};
    }
    qsort(wishes, count, sizeof *wishes, compare_wishes);
    scoring->runs = 0;
    for (size_t w = 0; w < count; w++) {
        scoring->wishers[w] = scoring->patterns.items[wishes[w].pattern];
        if (w == 0 || wishes[w].group != wishes[w - 1].group || wishes[w].t != wishes[w - 1].t)
            scoring->starts[scoring->runs++] = w;
    }
    scoring->starts[scoring->runs] = count;
    return count;
}

static cdpp_status score_run(void *context, size_t run, size_t worker, const struct job *job)
{
    (void)worker;
    const struct scoring *scoring = context;
    size_t first = scoring->starts[run], end = scoring->starts[run + 1];
    struct patterns patterns = {scoring->wishers + first, end - first};
    struct model *at = NULL;
    struct arena scratch = {0};
    bool exact = true;
    cdpp_status status =
        make_denser(scoring->inner, exp(scoring->wishes[first].t), patterns.items->window, &at);
    if (status == CDPP_OK)
        status = dpp_model_score(at, NULL, patterns, job, &scratch, scoring->values + first,
                                 scoring->value_errors + first, &exact);
    dpp_model_free(at);
    for (size_t w = first; status == CDPP_OK && w < end; w++) {
        size_t pattern = scoring->wishes[w].pattern;
        dpp_peak_add(&scoring->peaks[pattern], scoring->values[w], exact);
        scoring->errors[pattern] = fmax(scoring->errors[pattern], scoring->value_errors[w]);
    }
    return dpp_arena_finish(&scratch, status);
}

cdpp_status dpp_replicates_integrate(const struct model *model, struct patterns patterns,
                                     const struct job *job, struct arena *scratch, double *scores,
                                     double *errors, bool *exact)
{
    const struct replicates *self = replicates_of(model);
    if (self->spread < DPP_LEAST_SPREAD)
        return dpp_model_score(self->inner, NULL, patterns, job, scratch, scores, errors, exact);
    size_t count = patterns.count;
    struct scoring scoring = {self->inner,
                              patterns,
                              .peaks = NEW(scratch, struct peak_integral, count),
                              .wishes = NEW(scratch, struct wish, count),
                              .wishers = NEW(scratch, struct pattern, count),
                              .errors = errors,
                              .values = scores,
                              .value_errors = NEW(scratch, double, count),
                              .starts = NEW(scratch, size_t, count + 1)};
    struct tallies tallies;
    TRY(scratch->status);
    TRY(dpp_group_by_window(patterns, scratch, &scoring.groups));
    TRY(dpp_replicates_tally(self->inner, patterns, scratch, &tallies));
    for (size_t i = 0; i < count; i++)
        scoring.peaks[i] = dpp_peak_start(tallies.items[i], self->spread);
    for (size_t round = 1; plan_round(&scoring) > 0; round++) {
        TRY(dpp_job_for(job, NULL, scoring.runs, score_run, &scoring));
        TRY(dpp_job_progress(job, "scoring", -expm1(-2 * (double)round / usual_rounds)));
    }
    for (size_t i = 0; i < count; i++) {
        scores[i] = scoring.peaks[i].log_integral;
        *exact &= scoring.peaks[i].exact;
    }
    return dpp_job_progress(job, "scoring", 1);
}
