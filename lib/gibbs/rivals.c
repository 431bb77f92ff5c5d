/* On the lesson's quadratic Q, the weights w >= 0 that take a linear function s . w furthest for a
 * given rise of Q are those that minimise Q - t s . w, for some t. */
#include "gibbs/rivals.h"

#include "linalg/product.h"
#include "optimise/nonnegative.h"
#include "optimise/root.h"

#include <string.h>

enum {
    LINEARISATIONS = 3 /* of the core, which is concave in the weights */
};

/* The rise of Q at the end of a 95% interval. Most true weights lie at their bound of 0, where the
 * likelihood ratio is a mixture of chi-squares. This is half the 95% point with two degrees of
 * freedom, and tests/calibration/gibbs.c measures the coverage that it gives. */
static const double edge = 3;

/* Keeps finite a weight that lies inside the core, where no pair informs it. */
static const double ridge = 1e-4;

struct climb {
    struct paraboloid quadratic;
    double slopes[DPP_TERMS], least;
};

/* Returns Q at the weights. */
static double climb_by(const struct climb *climb, double tilt, double *weights)
{
    struct matrix hessian = matrix_over((double *)climb->quadratic.hessian, DPP_TERMS, DPP_TERMS);
    double pull[DPP_TERMS], value = 0;
    memcpy(pull, climb->quadratic.pull, sizeof pull);
    dpp_add_scaled(tilt, climb->slopes, pull, DPP_TERMS);
    dpp_minimise_nonnegative(hessian, pull, weights);
    for (size_t k = 0; k < DPP_TERMS; k++)
        value += weights[k] *
                 (dpp_dot(row_of(hessian, k), weights, DPP_TERMS) / 2 - climb->quadratic.pull[k]);
    return value;
}

static bool is_short(const void *context, double log_tilt)
{
    const struct climb *climb = context;
    double weights[DPP_TERMS];
    return climb_by(climb, exp(log_tilt), weights) < climb->least + edge;
}

static void find_rival(const struct lesson *lesson, const double *slopes, double side,
                       struct gibbs_law *rival)
{
    struct climb climb = {.quadratic = lesson->quadratic};
    double weights[DPP_TERMS];
    dpp_matrix_add_diagonal(matrix_over((double *)climb.quadratic.hessian, DPP_TERMS, DPP_TERMS),
                            ridge);
    dpp_add_scaled(side, slopes, climb.slopes, DPP_TERMS);
    climb.least = climb_by(&climb, 0, weights);
    climb_by(&climb, exp(dpp_bisect(is_short, &climb, (struct bracket){-8, 16}, 0.01, 0).low),
             weights);
    for (size_t k = 0; k < DPP_TERMS; k++)
        weights[k] = fmin(weights[k], DPP_HIGHEST_WEIGHT);
    *rival = lesson->law;
    dpp_potential_set(&rival->potential, rival->potential.dimension, weights);
}

void dpp_rival_by_core(const struct lesson *lesson, double side, struct gibbs_law *rival)
{
    struct gibbs_law next = *rival = lesson->law;
    for (size_t i = 0; i < LINEARISATIONS; i++) {
        double slopes[DPP_TERMS];
        dpp_potential_core(&next.potential, slopes);
        find_rival(lesson, slopes, side, &next);
        if (side * dpp_potential_core(&next.potential, NULL) >
            side * dpp_potential_core(&rival->potential, NULL))
            *rival = next;
    }
}

void dpp_rival_by_energy(const struct lesson *lesson, double distance, double side,
                         struct gibbs_law *rival)
{
    double terms[DPP_TERMS];
    dpp_potential_terms(lesson->law.potential.dimension, distance, terms);
    find_rival(lesson, terms, side, rival);
}
