/* Pearson's statistic, given the total N of the m counts. For Poisson counts that expect e_i it has
 * the mean m - 1 and Haldane's variance
 *
 *     2 (m - 1) + sum 1 / e_i - (m^2 + 2 m - 2) / N,
 *
 * and the gamma law with those moments follows it down to small counts. Repulsion lowers it, and so
 * does a trend that was fitted to the same counts. */
#include "select/dispersion.h"

#include "select/choice.h"
#include "select/select.h"
#include "support/special.h"

/* tests/calibration/replicates.c measures the false alarms that this level gives. */
static const double level = 0.01;

/* `masses` are in proportion to what each pattern expects. */
static struct dispersion judge(struct patterns patterns, const double *masses)
{
    double m = (double)patterns.count, points = (double)dpp_patterns_total(patterns), mass = 0;
    double statistic = 0, variance = 2 * (m - 1) - (square(m) + 2 * m - 2) / points;
    for (size_t i = 0; i < patterns.count; i++)
        mass += masses[i];
    for (size_t i = 0; i < patterns.count; i++) {
        double expected = points * (masses[i] / mass);
        statistic += square((double)patterns.items[i].count - expected) / expected;
        variance += 1 / expected;
    }
    double scale = fmax(variance, m - 1) / (m - 1), shape = (m - 1) / scale;
    bool excessive = statistic > m - 1 && isfinite(statistic * scale) &&
                     dpp_gamma_tail(shape, statistic / scale) < level;
    return (struct dispersion){statistic / (m - 1), excessive};
}

/* Auto may choose any trend, and a map that bends can stand for any. */
static bool is_trend_free(const cdpp_options *options)
{
    return options->geometry > CDPP_GEOMETRY_LINEAR ||
           (options->trend == CDPP_TREND_AUTO && dpp_requested_model(options) == CDPP_MODEL_AUTO);
}

/* The trend that was set, or else the one with the best evidence. */
static cdpp_status find_trend(struct process_estimator *estimator, struct estimate *best)
{
    const cdpp_options *options = estimator->job->options;
    bool set = options->trend > CDPP_TREND_NONE;
    TRY(dpp_estimate_trend(estimator, set ? options->trend : CDPP_TREND_NONE, NULL, best));
    for (size_t i = 1; !set && is_trend_free(options) && i < COUNT_OF(trend_kinds); i++) {
        struct estimate other;
        cdpp_status status = dpp_estimate_trend(estimator, trend_kinds[i], NULL, &other);
        if (status == CDPP_OK && other.trend_evidence > best->trend_evidence)
            *best = other;
        else if (!is_beyond_reach(status))
            TRY(status);
    }
    return CDPP_OK;
}

static cdpp_status test(struct patterns patterns, const struct job *job, struct arena *scratch,
                        struct dispersion *dispersion)
{
    double *masses = NEW(scratch, double, patterns.count);
    struct estimate *trend = NEW(scratch, struct estimate, 1);
    TRY(scratch->status);
    for (size_t i = 0; i < patterns.count; i++)
        masses[i] = patterns.items[i].window->volume;
    *dispersion = judge(patterns, masses);
    if (!dispersion->excessive || dpp_patterns_share_window(patterns))
        return CDPP_OK;

    struct process_estimator estimator = dpp_process_estimator(patterns, false, job, scratch);
    TRY(find_trend(&estimator, trend));
    for (size_t i = 0; i < patterns.count; i++) {
        struct trend_mass mass;
        TRY(dpp_trend_mass(&trend->process.trend, patterns.items[i].window, &mass));
        masses[i] = mass.first;
    }
    *dispersion = judge(patterns, masses);
    return CDPP_OK;
}

cdpp_status dpp_test_dispersion(struct patterns patterns, const struct job *job,
                                struct dispersion *dispersion)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, test(patterns, job, &scratch, dispersion));
}
