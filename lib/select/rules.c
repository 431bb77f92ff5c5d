/* The rule of the automatic choice: the candidates, what each costs, and when it is worth fitting.
 * The tables are at the end. */
#include "select/choice.h"

#include "model/rkhs/rkhs.h"
#include "select/constants.h"

const char dpp_unlisted[] = "";

static const struct candidate *leader(const struct choice *choice)
{
    return dpp_selection_best(&choice->selection, interacts, NULL);
}

static const char *against_interaction(const struct choice *choice)
{
    if (choice->dimension > 3)
        return "it needs 1 to 3 dimensions";
    if (choice->request.no_interaction)
        return choice->request.no_interaction;
    return choice->pairs.gain >= least_pair_gain
               ? NULL
               : "close pairs are no scarcer than among independent points";
}

/* A map shapes the repulsion, which among clusters is too short to shape. */
static bool may_map(const struct choice *choice)
{
    return choice->options->geometry == CDPP_GEOMETRY_AUTO && leader(choice) &&
           !choice->pairs.clustered;
}

static cdpp_status add_interaction(struct choice *choice)
{
    TRY(dpp_add_thinned(choice));
    return may_map(choice) ? dpp_test_directions(choice->selection.estimator.patterns,
                                                 &leader(choice)->estimate, &choice->directions)
                           : CDPP_OK;
}

static const char *against_linear_map(const struct choice *choice)
{
    struct chi_squared test = choice->directions.overall;
    if (!may_map(choice) || choice->dimension == 1)
        return dpp_unlisted;
    return gain_of(test) > least_direction_gain * test.freedoms / 2
               ? NULL
               : "close pairs favour no direction";
}

/* The log Bayes factor of a trend, weighed under repulsion. */
static double evidence_for(const struct choice *choice, cdpp_trend kind)
{
    size_t i = 0;
    while (trend_kinds[i] != kind)
        i++;
    return choice->trends[i].trend_evidence;
}

/* A map that changes the intensity stands in place of a trend, so only where none was set. On a
 * line the conformal map is the only one. */
static const char *against_bending(const struct choice *choice)
{
    bool smooth = choice->rule->geometry == CDPP_GEOMETRY_SMOOTH, line = choice->dimension == 1;
    if (!may_map(choice) || choice->trend_count == 1 || choice->dimension > 2 || (smooth && line))
        return dpp_unlisted;
    double gain = leader(choice)->score + INTERACTION_COST - choice->poisson->score;
    double linear = evidence_for(choice, CDPP_TREND_LINEAR),
           curved = fmax(evidence_for(choice, CDPP_TREND_QUADRATIC),
                         evidence_for(choice, CDPP_TREND_SMOOTH));
    bool turning = dpp_is_clear_misfit(choice->directions.local, choice->points);
    if (gain < least_gain_per_point * choice->points ||
        (fmax(linear, curved) < least_trend_evidence && !turning))
        return "the points show no change of spacing";
    if (!smooth)
        return line || linear > fmax(least_trend_evidence, curved / 2)
                   ? NULL
                   : "the density follows no one gradient";
    return is_mapped(&leader(choice)->estimate.process.map) || turning ||
                   curved > fmax(linear, least_trend_evidence)
               ? NULL
               : "the spacing does not follow the gradient";
}

/* A linear map keeps the leader's trend, and starts from it. A smooth one starts from a simpler map
 * that leads. */
static cdpp_status add_map(struct choice *choice)
{
    const struct candidate *best = leader(choice);
    const struct process *process = &best->estimate.process;
    bool linear = choice->rule->geometry == CDPP_GEOMETRY_LINEAR;
    bool trended = linear && process->trend.kind == choice->trend->process.trend.kind;
    bool near =
        linear || (choice->rule->geometry == CDPP_GEOMETRY_SMOOTH && is_mapped(&process->map));
    return dpp_try_interaction(choice,
                               trended ? choice->trend : &choice->selection.candidates->estimate,
                               near ? best : NULL);
}

/* The paper's model can only win by what the others miss. */
static const char *against_rkhs(const struct choice *choice)
{
    struct patterns patterns = choice->selection.estimator.patterns;
    if (choice->options->trend != CDPP_TREND_AUTO || geometry_is_set(choice))
        return "a trend or a geometry was set";
    if (choice->request.no_interaction)
        return choice->request.no_interaction;
    if (choice->request.separate)
        return "it needs one intensity for all patterns";
    if (patterns.count < LEAST_RKHS_PATTERNS || !dpp_has_replicates(patterns))
        return "it needs at least four replicates to predict well";
    if (!dpp_patterns_share_window(patterns))
        return "it needs all patterns in one window";
    if (dpp_patterns_largest(patterns) > LARGEST_RKHS_PATTERN)
        return "the patterns are too large to tune it quickly";
    double handicap =
        rkhs_handicap * choice->points * pow(10 / (double)patterns.count, rkhs_learning_rate);
    return choice->dimension > 3 || choice->misfit.gain > handicap
               ? NULL
               : "the points show too little structure that the simpler models miss";
}

static cdpp_status add_rkhs(struct choice *choice)
{
    return dpp_candidate_validate(&choice->selection, add_candidate(choice, CDPP_TREND_NONE),
                                  dpp_rkhs_fit);
}

/* A map's cost is such that trends and maps together are chosen for under one even pattern in ten.
 * One that bends must beat the plainer trend that gives the same intensity, and a smooth one also
 * pays for having picked its own prior. */
const struct rule dpp_processes[] = {
    {CDPP_MODEL_POISSON, CDPP_GEOMETRY_NONE, 0, NULL, dpp_add_poisson},
    {CDPP_MODEL_STATIONARY, CDPP_GEOMETRY_NONE, INTERACTION_COST, against_interaction,
     add_interaction},
    {CDPP_MODEL_STATIONARY, CDPP_GEOMETRY_LINEAR, INTERACTION_COST + 1.5, against_linear_map,
     add_map},
    {CDPP_MODEL_STATIONARY, CDPP_GEOMETRY_CONFORMAL, INTERACTION_COST + 2.5, against_bending,
     add_map},
    {CDPP_MODEL_STATIONARY, CDPP_GEOMETRY_SMOOTH, INTERACTION_COST + 4, against_bending, add_map},
    {0},
};

/* The paper's model pays for being scored on the same folds on which it picked its settings. */
const struct rule dpp_rivals[] = {
    {CDPP_MODEL_RKHS, CDPP_GEOMETRY_NONE, 4, against_rkhs, add_rkhs},
    {0},
};
