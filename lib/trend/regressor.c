#include "trend/regressor.h"

#include <string.h>

enum {
    RULES_PER_GROUP = 3 /* for polynomials, for a smooth trend and for covariates */
};

struct known_rule {
    double frequencies[3];
    struct quadrature rule;
};

static cdpp_status prepare(struct regressor *regressor)
{
    if (regressor->rules)
        return CDPP_OK;
    TRY(dpp_group_by_window(regressor->patterns, regressor->arena, &regressor->groups));
    regressor->rules =
        NEW(regressor->arena, struct known_rule, RULES_PER_GROUP * regressor->groups.count);
    return regressor->arena->status;
}

/* Given their counts, patterns that share a window still pool their points. */
static void stratify(struct regression_problem *problem)
{
    struct groups groups = problem->regressor->groups;
    const double *intensities = problem->request->intensities;
    for (size_t g = 0; g < groups.count; g++) {
        struct stratum own = {g, 1, 0};
        for (size_t m = 0; m < groups.items[g].count; m++) {
            size_t i = groups.items[g].members[m];
            own.points += (double)problem->regressor->patterns.items[i].count;
            problem->replicates[g] += intensities ? intensities[i] : 1;
        }
        if (intensities && own.points > 0)
            problem->strata[problem->stratum_count++] = own;
    }
    if (!intensities)
        problem->strata[problem->stratum_count++] =
            (struct stratum){0, groups.count, problem->points};
}

cdpp_status dpp_problem_pose(struct regressor *regressor, const struct regression_request *request,
                             const struct job *job, struct arena *scratch,
                             struct regression_problem *problem)
{
    TRY(prepare(regressor));
    *problem = (struct regression_problem){
        .regressor = regressor,
        .request = request,
        .job = job,
        .scratch = scratch,
        .points = (double)dpp_patterns_total(regressor->patterns),
        .replicates = NEW(scratch, double, regressor->groups.count),
        .strata = NEW(scratch, struct stratum, regressor->groups.count)};
    TRY(scratch->status);
    stratify(problem);
    return CDPP_OK;
}

static cdpp_status find_rule(struct regressor *regressor, const struct trend *trend, size_t group,
                             struct quadrature *rule)
{
    const cdpp_window *window = regressor->groups.items[group].window;
    struct known_rule wanted = {0}, *known = regressor->rules + RULES_PER_GROUP * group;
    dpp_trend_frequencies(trend, window, wanted.frequencies);
    for (size_t tried = 0; tried < RULES_PER_GROUP; tried++) {
        if (known[tried].rule.weights &&
            squared_distance(known[tried].frequencies, wanted.frequencies, 3) == 0) {
            *rule = known[tried].rule;
            return CDPP_OK;
        }
    }
    TRY(dpp_trend_quadrature(trend, window, regressor->arena, &wanted.rule));
    memmove(known + 1, known, (RULES_PER_GROUP - 1) * sizeof *known);
    *known = wanted;
    *rule = wanted.rule;
    return CDPP_OK;
}

cdpp_status dpp_problem_rule(const struct regression_problem *problem, const struct trend *trend,
                             size_t group, struct quadrature *rule)
{
    TRY(dpp_job_poll(problem->job));
    TRY(find_rule(problem->regressor, trend, group, rule));
    if (!problem->request->offset.evaluate)
        return CDPP_OK;
    double *weights;
    TRY(field_at(problem->request->offset, rule->nodes, problem->scratch, &weights));
    for (size_t q = 0; q < rule->nodes.rows; q++)
        weights[q] *= rule->weights[q];
    rule->weights = weights;
    return CDPP_OK;
}

cdpp_status dpp_problem_lattice(const struct regression_problem *problem,
                                const struct lattice **lattice, double **offsets)
{
    struct regressor *regressor = problem->regressor;
    if (!regressor->lattice) {
        struct lattice *made = NEW(regressor->arena, struct lattice, 1);
        TRY(regressor->arena->status);
        TRY(dpp_lattice_create(regressor->patterns, regressor->groups, problem->job,
                               regressor->arena, made));
        regressor->lattice = made;
    }
    *lattice = regressor->lattice;
    return field_at(problem->request->offset, regressor->lattice->centroids, problem->scratch,
                    offsets);
}
