/* A pattern's density is the integral over t = log f of
 *
 *     p(pattern | exp(t)) Normal(t; -spread^2 / 2, spread^2).
 *
 * That is one smooth peak, on which the trapezoidal rule converges faster than any power. */
#include "model/replicates/private.h"

enum {
    MOST_MOVES = 6,  /* towards the peak */
    MOST_NODES = 100 /* on each side of it */
};

/* The step, in standard deviations. On a Gaussian the rule errs by 2 exp(-2 pi^2 / step^2), which
 * is 2e-6, and on the skewed peak of a few points by about as little once steps are this short. */
static const double step_in_deviations = 1.2, longest_step = 0.5;

/* Nodes end where the log integrand has fallen so far. What lies beyond is under 1e-4 of it. */
static const double negligible_fall = 7;

/* Repulsion narrows the peak that the count alone would give, but by less than this factor. */
static const double most_narrowing = 10;

struct scored_pattern {
    const struct replicates *model;
    const struct pattern *pattern;
    const struct job *job;
    bool *exact;
};

static cdpp_status log_integrand(const struct scored_pattern *integrand, double t, double *value)
{
    const struct model *inner = integrand->model->inner;
    struct patterns one = {integrand->pattern, 1};
    struct model *at = NULL;
    struct arena scratch = {0};
    cdpp_status status = make_denser(inner, exp(t), one.items->window, &at);
    if (status == CDPP_OK)
        status = at->operations->score(at, one, integrand->job, &scratch, value, integrand->exact);
    dpp_model_free(at);
    TRY(dpp_arena_finish(&scratch, status));
    double spread = integrand->model->spread;
    *value -= square((t - centre_of(spread)) / spread) / 2 + log(spread * sqrt(2 * DPP_PI));
    return CDPP_OK;
}

/* Moves the count's guess to the vertex of a parabola through three values, until they hold it. */
static cdpp_status find_peak(const struct scored_pattern *integrand, struct posterior *peak)
{
    double widest = peak->deviation;
    for (size_t move = 0; move < MOST_MOVES; move++) {
        double h = peak->deviation, values[3];
        for (size_t k = 0; k < 3; k++)
            TRY(log_integrand(integrand, peak->mode + h * ((double)k - 1), &values[k]));
        double bend = 2 * values[1] - values[0] - values[2];
        if (!isfinite(bend))
            break;
        peak->deviation = clamp(h / sqrt(fmax(bend, 0)), widest / most_narrowing, widest);
        double shift = square(peak->deviation) * (values[2] - values[0]) / (2 * h);
        peak->mode += clamp(shift, -4 * widest, 4 * widest);
        if (fabs(shift) <= 2 * h)
            break;
    }
    return CDPP_OK;
}

static cdpp_status integrate(const struct scored_pattern *integrand, struct tally tally,
                             double *score)
{
    struct posterior peak = dpp_count_posterior(tally, integrand->model->spread);
    TRY(find_peak(integrand, &peak));
    double step = fmin(step_in_deviations * peak.deviation, longest_step), top, sum = 1;
    TRY(log_integrand(integrand, peak.mode, &top));
    for (int side = -1; side <= 1 && isfinite(top); side += 2) {
        double value = top;
        for (int k = 1; k <= MOST_NODES && (k == 1 || value > top - negligible_fall); k++) {
            TRY(log_integrand(integrand, peak.mode + side * k * step, &value));
            double highest = fmax(top, value);
            sum = sum * exp(top - highest) + exp(value - highest);
            top = highest;
        }
    }
    *score = top + log(sum * step);
    return CDPP_OK;
}

struct scoring {
    const struct replicates *model;
    struct patterns patterns;
    struct tallies tallies;
    double *scores;
    bool *exact; /* for each pattern */
};

static cdpp_status score_one(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    const struct scoring *scoring = context;
    struct job quiet = *job;
    quiet.quiet = true;
    struct scored_pattern integrand = {scoring->model, &scoring->patterns.items[index], &quiet,
                                       &scoring->exact[index]};
    *integrand.exact = true;
    return integrate(&integrand, scoring->tallies.items[index], &scoring->scores[index]);
}

cdpp_status dpp_replicates_score(const struct model *model, struct patterns patterns,
                                 const struct job *job, struct arena *scratch, double *scores,
                                 bool *exact)
{
    const struct replicates *self = replicates_of(model);
    if (self->spread < DPP_LEAST_SPREAD)
        return self->inner->operations->score(self->inner, patterns, job, scratch, scores, exact);
    struct scoring scoring = {self, patterns, .scores = scores,
                              .exact = NEW(scratch, bool, patterns.count)};
    TRY(scratch->status);
    TRY(dpp_replicates_tally(self->inner, patterns, scratch, &scoring.tallies));
    TRY(dpp_job_for(job, "scoring", patterns.count, score_one, &scoring));
    for (size_t i = 0; i < patterns.count; i++)
        *exact &= scoring.exact[i];
    return CDPP_OK;
}
