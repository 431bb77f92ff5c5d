/* The state of an automatic choice, and the rules that select/auto.c applies to it. */
#ifndef DPP_SELECT_CHOICE_H
#define DPP_SELECT_CHOICE_H

#include "select/clustering.h"
#include "select/misfit.h"
#include "select/selection.h"

/* The trends that are chosen among. */
static const cdpp_trend trend_kinds[] = {CDPP_TREND_NONE, CDPP_TREND_LINEAR, CDPP_TREND_QUADRATIC,
                                         CDPP_TREND_SMOOTH};

/* A selection, and what its steps have found. */
struct choice {
    struct selection selection;
    const struct rule *rule; /* in hand */
    const cdpp_options *options;
    struct fit_request request;
    double points;
    size_t dimension;

    /* The Poisson candidates come first, one for each trend that is allowed. */
    size_t trend_count;
    const struct candidate *poisson; /* the best of them */
    struct pair_screen pairs;

    struct estimate trends[COUNT_OF(trend_kinds)]; /* the same, weighed under repulsion */
    const struct estimate *trend;                  /* the best of those */
    struct direction_tests directions;             /* under the best process that has no map */
    struct misfit misfit;                          /* of the best process, once it is finished */
};

/* A kind of candidate. */
struct rule {
    cdpp_model model;
    cdpp_geometry geometry;
    double cost; /* in nats over all the patterns, beside its Occam factor */

    /* Why it could hardly win, given the candidates before it; or NULL, and then `add` fits it. */
    const char *(*objection)(const struct choice *choice);
    cdpp_status (*add)(struct choice *choice);
};

/* The objection to a candidate that is so far from the case that the report leaves it out. */
extern const char dpp_unlisted[];

/* Each runs from the cheapest up, and ends with a row of zeros. The processes are compared on small
 * tiles, and the best is finished. The rivals are dearer models, which must beat that. */
extern const struct rule dpp_processes[], dpp_rivals[];

static inline bool geometry_is_set(const struct choice *choice)
{
    return choice->options->geometry > CDPP_GEOMETRY_NONE;
}

/* These add candidates of the rule in hand. */

static inline struct candidate *add_candidate(struct choice *choice, cdpp_trend trend)
{
    const struct rule *rule = choice->rule;
    return dpp_selection_add(&choice->selection, rule->model, trend, rule->geometry, rule->cost);
}

/* One for each trend. It also finds what close pairs say beside the best. */
cdpp_status dpp_add_poisson(struct choice *choice);

/* One under that trend, fitted on small tiles from `near`, which may be NULL. */
cdpp_status dpp_try_interaction(struct choice *choice, const struct estimate *trend,
                                const struct candidate *near);

/* One under the plainest trend that could win, and one under the best given that repulsion. */
cdpp_status dpp_add_thinned(struct choice *choice);

/* Whether no fold holds so many of the points that the rest say nothing of a fit to the whole. */
bool dpp_has_replicates(struct patterns patterns);

/* Whether a Poisson trend of that kind predicts held-out patterns better than no trend does. */
cdpp_status dpp_trend_repeats(const struct process_estimator *estimator, cdpp_trend kind,
                              bool *answer);

#endif
