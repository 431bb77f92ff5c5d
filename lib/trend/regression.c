/* The steps that every kind of trend shares: its prior cost, its peak, and the intensity. */
#include "trend/newton.h"
#include "trend/regressor.h"

/* In nats. With these, tests/calibration/trends.c finds a trend in under 5% of even patterns at
 * every size. */
static const double prior_costs[] = {[CDPP_TREND_LINEAR] = 0.75,
                                     [CDPP_TREND_QUADRATIC] = 1,
                                     [CDPP_TREND_COVARIATES] = 0.75,
                                     [CDPP_TREND_SMOOTH] = 1};

/* A log intensity that is this much higher at a corner than at any node shows a peak too narrow
 * for the nodes to follow. */
static const double max_hidden_rise = 3;

enum {
    CLIMBING_STEPS = 60
};

struct peak {
    double value, place[3];
};

static cdpp_status raise_peak(const struct trend *trend, const double *point, struct peak *peak)
{
    double value;
    TRY(dpp_trend_predictor(trend, point, 1, &value));
    if (value > peak->value) {
        peak->value = value;
        for (size_t k = 0; k < trend->dimension; k++)
            peak->place[k] = point[k];
    }
    return CDPP_OK;
}

/* A trend most often peaks at a corner, where no node lies. */
static cdpp_status raise_peak_at_corners(const struct trend *trend, const cdpp_window *window,
                                         struct peak *peak)
{
    for (size_t ring = 0; ring < cdpp_window_ring_count(window); ring++)
        for (size_t i = 0; i < cdpp_window_ring_size(window, ring); i++)
            TRY(raise_peak(trend, cdpp_window_ring(window, ring) + 2 * i, peak));
    for (size_t corner = 0; !window->polygon && corner >> window->dimension == 0; corner++) {
        double point[3] = {0};
        for (size_t k = 0; k < window->dimension; k++)
            point[k] = corner >> k & 1 ? window->upper[k] : window->lower[k];
        TRY(raise_peak(trend, point, peak));
    }
    return CDPP_OK;
}

/* A smooth trend peaks between nodes. This is a compass search, which stays in the window. */
static cdpp_status climb(const struct trend *trend, const cdpp_window *window, struct peak *peak)
{
    double stride = 0.25; /* of the fastest cosine's half wave */
    for (int step = 0; step < CLIMBING_STEPS && stride > 1e-4; step++) {
        double before = peak->value;
        for (size_t way = 0; way < 2 * trend->dimension; way++) {
            struct peak next = *peak;
            size_t k = way / 2;
            next.place[k] += (way % 2 ? stride : -stride) * trend->series.rulers[k].length /
                             (double)trend->series.counts[k];
            if (dpp_window_holds(window, next.place))
                TRY(raise_peak(trend, next.place, peak));
        }
        stride /= peak->value > before ? 1 : 2;
    }
    return CDPP_OK;
}

/* The trend over one group's window. */
struct extent {
    double node_peak, peak; /* of the predictor */
    double log_mass;        /* of the offset times exp(predictor) */
    double flat_mass;       /* of the offset alone */
};

static cdpp_status survey(const struct regression_problem *problem, const struct trend *trend,
                          size_t group, struct extent *extent)
{
    const cdpp_window *window = problem->regressor->groups.items[group].window;
    *extent = (struct extent){.log_mass = log(window->volume), .flat_mass = window->volume};
    if (trend->kind == CDPP_TREND_NONE && !problem->request->offset.evaluate)
        return CDPP_OK;
    struct quadrature rule;
    TRY(dpp_problem_rule(problem, trend, group, &rule));
    double *values = NEW(problem->scratch, double, rule.nodes.rows), mass = 0;
    TRY(problem->scratch->status);
    TRY(dpp_trend_predictor(trend, rule.nodes.data, rule.nodes.rows, values));
    size_t highest = 0;
    double top = largest_of(values, rule.nodes.rows), top_inside = -INFINITY;
    for (size_t q = 0; q < rule.nodes.rows; q++)
        if (values[q] > top_inside && dpp_window_holds(window, row_of(rule.nodes, q)))
            top_inside = values[highest = q];
    extent->flat_mass = 0;
    for (size_t q = 0; q < rule.nodes.rows; q++) {
        mass += rule.weights[q] * exp(values[q] - top);
        extent->flat_mass += rule.weights[q];
    }
    extent->log_mass = top + log(mass);

    struct peak peak = {.value = -INFINITY};
    TRY(raise_peak(trend, row_of(rule.nodes, highest), &peak));
    extent->node_peak = peak.value;
    if (trend->kind != CDPP_TREND_COVARIATES)
        TRY(raise_peak_at_corners(trend, window, &peak));
    if (trend->kind == CDPP_TREND_SMOOTH)
        TRY(climb(trend, window, &peak));
    extent->peak = peak.value;
    return CDPP_OK;
}

/* Puts p's peak at 1, and the expected count at the observed. */
static cdpp_status normalise(const struct regression_problem *problem, const struct extent *extents,
                             struct regression *regression)
{
    struct trend *trend = &regression->trend;
    size_t groups = problem->regressor->groups.count;
    double peak = -INFINITY, node_peak = -INFINITY, mass = 0, flat_mass = 0;
    for (size_t g = 0; g < groups; g++) {
        peak = greater(peak, extents[g].peak);
        node_peak = greater(node_peak, extents[g].node_peak);
    }
    if (trend->kind != CDPP_TREND_SMOOTH && peak > node_peak + max_hidden_rise)
        return refuse_sliver();
    for (size_t g = 0; g < groups; g++) {
        mass += problem->replicates[g] * exp(extents[g].log_mass - peak);
        flat_mass += problem->replicates[g] * extents[g].flat_mass;
    }
    trend->offset = 0 - peak;
    if (trend->kind == CDPP_TREND_SMOOTH)
        trend->series.far_value = peak + log(mass / flat_mass);
    regression->intensity = problem->points / mass;
    return CDPP_OK;
}

static void match_counts(const struct regression_problem *problem, const struct extent *extents,
                         struct regression *regression)
{
    struct groups groups = problem->regressor->groups;
    for (size_t g = 0; g < groups.count; g++) {
        double mean = regression->intensity * exp(extents[g].log_mass + regression->trend.offset);
        for (size_t m = 0; m < groups.items[g].count; m++) {
            size_t i = groups.items[g].members[m];
            regression->intensities[i] = (double)problem->regressor->patterns.items[i].count / mean;
        }
    }
}

/* Of the offset times p, over a pattern's points. */
static cdpp_status add_log_sum(const struct regression_problem *problem, const struct trend *trend,
                               const struct pattern *pattern, double *sum)
{
    struct field offset = problem->request->offset;
    size_t d = trend->dimension;
    double *values = NEW(problem->scratch, double, pattern->count);
    TRY(problem->scratch->status);
    TRY(dpp_trend_predictor(trend, pattern->points, pattern->count, values));
    for (size_t i = 0; i < pattern->count; i++)
        *sum += values[i] + trend->offset;
    if (!offset.evaluate)
        return CDPP_OK;
    double *points = COPY(problem->scratch, double, pattern->points, pattern->count *d);
    TRY(problem->scratch->status);
    TRY(offset.evaluate(offset.owner, matrix_over(points, pattern->count, d), problem->scratch,
                        values));
    for (size_t i = 0; i < pattern->count; i++)
        *sum += log(values[i]);
    return CDPP_OK;
}

/* The sum of the log intensity over the points, less the expected count, which is the observed. */
static cdpp_status find_log_likelihood(const struct regression_problem *problem,
                                       struct regression *regression)
{
    struct patterns patterns = problem->regressor->patterns;
    regression->log_likelihood = -problem->points;
    for (size_t i = 0; i < patterns.count; i++) {
        if (patterns.items[i].count == 0)
            continue;
        double relative = regression->intensities ? regression->intensities[i] : 1;
        regression->log_likelihood +=
            (double)patterns.items[i].count * log(regression->intensity * relative);
        TRY(add_log_sum(problem, &regression->trend, &patterns.items[i],
                        &regression->log_likelihood));
    }
    return CDPP_OK;
}

static void restate_per_pattern(const struct regression_problem *problem,
                                struct regression *regression)
{
    struct minimum *minimum = &regression->minimum;
    double patterns = (double)problem->regressor->patterns.count;
    for (size_t i = 0; i < minimum->iterations; i++)
        minimum->history[i] = (problem->points * (minimum->history[i] - minimum->value) -
                               regression->log_likelihood) /
                              patterns;
    minimum->value = -regression->log_likelihood / patterns;
}

static cdpp_status solve(const struct regression_problem *problem, struct arena *arena,
                         struct regression *regression)
{
    cdpp_trend kind = problem->request->kind;
    if (kind == CDPP_TREND_SMOOTH)
        TRY(dpp_fit_smooth(problem, regression));
    else if (kind != CDPP_TREND_NONE)
        TRY(dpp_fit_loglinear(problem, arena, regression));
    regression->log_evidence -= prior_costs[kind];

    size_t groups = problem->regressor->groups.count;
    struct extent *extents = NEW(problem->scratch, struct extent, groups);
    TRY(problem->scratch->status);
    for (size_t g = 0; g < groups; g++)
        TRY(survey(problem, &regression->trend, g, &extents[g]));
    TRY(normalise(problem, extents, regression));
    if (regression->intensities)
        match_counts(problem, extents, regression);
    TRY(find_log_likelihood(problem, regression));
    restate_per_pattern(problem, regression);
    return CDPP_OK;
}

cdpp_status dpp_regress(struct regressor *regressor, const struct regression_request *request,
                        const struct job *job, struct arena *arena, struct regression *regression)
{
    struct patterns patterns = regressor->patterns;
    *regression = (struct regression){
        .intensities = request->intensities ? NEW(arena, double, patterns.count) : NULL,
        .minimum = {.history = NEW(arena, double, DPP_MAX_NEWTON_STEPS)},
    };
    TRY(arena->status);
    TRY(dpp_trend_start(request->kind, patterns.items[0].window, job->options->covariates,
                        &regression->trend));
    double mean = (double)dpp_patterns_total(patterns) / dpp_patterns_volume(patterns);
    if (!isnormal(mean))
        return FAIL(CDPP_ERROR_NUMERIC, "the intensity is %g: measure the points in other units",
                    mean);
    struct arena scratch = {0};
    struct regression_problem problem;
    cdpp_status status = dpp_problem_pose(regressor, request, job, &scratch, &problem);
    return dpp_arena_finish(&scratch,
                            status == CDPP_OK ? solve(&problem, arena, regression) : status);
}
