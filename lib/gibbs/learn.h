/* Monte Carlo maximum likelihood for a law. docs/methods/gibbs.md has the mathematics. */
#ifndef DPP_GIBBS_LEARN_H
#define DPP_GIBBS_LEARN_H

#include "gibbs/chain.h"

/* A pattern, or a tile of one. */
struct plot {
    struct pattern pattern;
    struct habitat habitat;
};

/* Minus the penalised log-likelihood near its maximum, with the activity at its best:
 * w^T H w / 2 - pull . w, up to a constant, for the weights w. */
struct paraboloid {
    double hessian[DPP_TERMS][DPP_TERMS], pull[DPP_TERMS];
};

struct lesson {
    struct gibbs_law law;
    struct paraboloid quadratic;
    double df;    /* of the potential */
    bool held;    /* short of the maximum, where chains still mix */
    bool settled; /* the last rounds only wandered about the maximum */
};

cdpp_status dpp_gibbs_learn(const struct plot *plots, size_t count, cdpp_rng *rng,
                            const struct job *job, struct lesson *lesson);

#endif
