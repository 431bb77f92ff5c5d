/* The intensities' mean and spread, from the counts alone. With t = log f, a count n that expects e
 * and has the dispersion phi is given the quasi-likelihood (n t - e exp(t)) / phi. */
#include "model/replicates/private.h"

#include "optimise/root.h"
#include "pattern/groups.h"

enum {
    NEWTON_STEPS = 50,
    ROUNDS = 3 /* of the spread and the mean in turn; in one window the first settles both */
};

/* An empty pattern is simulated as if it held this many points: Jeffreys's posterior mean. */
static const double least_count = 0.5;

static cdpp_status expected_in(const struct model *inner, const cdpp_window *window, double *value)
{
    struct model *moved = NULL;
    struct arena scratch = {0};
    cdpp_status status = make_denser(inner, 1, window, &moved);
    if (status == CDPP_OK)
        status = moved->operations->expected_count(moved, &scratch, value);
    dpp_model_free(moved);
    TRY(dpp_arena_finish(&scratch, status));
    if (!isnormal(*value))
        return FAIL(CDPP_ERROR_DATA,
                    "the model expects %g points in a pattern's window, and no intensity of the "
                    "pattern's own can make up for that: check the window",
                    *value);
    return CDPP_OK;
}

cdpp_status dpp_replicates_for_pattern(const struct model *model, const struct pattern *pattern,
                                       dpp_cohort_visitor visit, void *context)
{
    double expected;
    TRY(expected_in(model->typical, pattern->window, &expected));
    double factor = fmax((double)pattern->count, least_count) / expected;
    struct model *own = NULL;
    cdpp_status status = make_denser(model->typical, factor, pattern->window, &own);
    if (status == CDPP_OK)
        status = visit(context, (struct cohort){own, {pattern, 1}, factor});
    dpp_model_free(own);
    return status;
}

cdpp_status dpp_replicates_tally(const struct model *inner, struct patterns patterns,
                                 struct arena *arena, struct tallies *tallies)
{
    struct groups groups;
    *tallies = (struct tallies){NEW(arena, struct tally, patterns.count), patterns.count, 1};
    TRY(arena->status);
    TRY(dpp_group_by_window(patterns, arena, &groups));
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++) {
        double expected;
        TRY(expected_in(inner, group->window, &expected));
        for (const size_t *i = group->members; i < group->members + group->count; i++)
            tallies->items[*i] = (struct tally){(double)patterns.items[*i].count, expected};
    }
    return CDPP_OK;
}

/* The slope is concave and falls, so Newton's steps come down to its root from above. */
struct posterior dpp_count_posterior(struct tally tally, double spread)
{
    double centre = centre_of(spread), precision = 1 / square(spread), curvature = precision;
    double t = tally.seen > 0 ? fmax(log(tally.seen / tally.expected), centre) : centre;
    for (size_t i = 0; i < NEWTON_STEPS; i++) {
        double mean = tally.expected * exp(t);
        curvature = mean + precision;
        double step = (tally.seen - mean - precision * (t - centre)) / curvature;
        t += step;
        if (square(step) * curvature < 1e-16)
            break;
    }
    return (struct posterior){t, 1 / sqrt(curvature)};
}

/* The slope of the log-likelihood in spread^2, by Fisher's identity, is in proportion to the sum of
 * the posterior means of (t - centre)^2 - spread^2 (1 + t - centre). */
static bool is_too_narrow(const void *context, double spread)
{
    const struct tallies *tallies = context;
    double slope = 0, phi = tallies->dispersion;
    for (const struct tally *x = tallies->items; x < tallies->items + tallies->count; x++) {
        struct posterior p =
            dpp_count_posterior((struct tally){x->seen / phi, x->expected / phi}, spread);
        double variance = square(p.deviation);
        double skew = -variance * (1 - variance / square(spread)) / 2; /* the mean less the mode */
        double offset = p.mode + skew - centre_of(spread);
        slope += square(offset) + variance - square(spread) * (1 + offset);
    }
    return slope > 0;
}

/* Each count over what it expects, weighted by the inverse of that ratio's variance. */
static double mean_ratio(struct tallies tallies, double spread)
{
    double sum = 0, total = 0;
    for (const struct tally *x = tallies.items; x < tallies.items + tallies.count; x++) {
        double weight = 1 / (expm1(square(spread)) + tallies.dispersion / x->expected);
        sum += weight * x->seen / x->expected;
        total += weight;
    }
    return sum / total;
}

/* The likelihood's variance is raised by m / (m - 1), since the mean came from the same counts. */
double dpp_estimate_spread(struct tallies tallies, double *scale)
{
    double spread = 0, m = (double)tallies.count;
    *scale = 1;
    for (size_t round = 0; round < ROUNDS; round++) {
        double ratio = mean_ratio(tallies, spread);
        *scale *= ratio;
        for (size_t i = 0; i < tallies.count; i++)
            tallies.items[i].expected *= ratio;
        struct bracket all = {0, DPP_WIDEST_SPREAD};
        spread = dpp_bisect(is_too_narrow, &tallies, all, DPP_LEAST_SPREAD, 0).low;
    }
    return fmin(spread * sqrt(m / fmax(m - 1, 1)), DPP_WIDEST_SPREAD);
}
