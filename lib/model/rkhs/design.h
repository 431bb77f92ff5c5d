/* The data under one kernel: its features, turned so that the quadrature is diagonal. One design
 * serves every fold and every lambda. */
#ifndef DPP_MODEL_RKHS_DESIGN_H
#define DPP_MODEL_RKHS_DESIGN_H

#include "gram/gram.h"
#include "pattern/dataset.h"
#include "solver/solver.h"

/* What the features and nodes may cost the objective, when the paper's estimator is asked for... */
#define DPP_PAPER_ACCURACY 0.002

/* ...and when it is only a step to a prediction. */
#define DPP_PREDICTION_ACCURACY 0.5

struct design_request {
    struct kernel kernel;
    double lambda;
    bool tuned;    /* prediction accuracy is enough */
    bool held_out; /* some patterns will be held out, and should not shape the features */
};

/* A zeroed design is blank. Freeing its arena frees it. */
struct design {
    struct arena arena;
    struct kernel kernel;
    struct gram gram;       /* without its features */
    struct matrix rotation; /* row i is the direction of feature i */
    double *moments;
    struct matrix
        unseen_moments; /* all of them, by other nodes; blank unless the fit's are random */
    struct matrix *patterns;
    size_t pattern_count;
    double accuracy; /* of the objective */
    double ridge;    /* for a calibrated fit */
};

/* The patterns share a window. */
cdpp_status dpp_design_make(struct patterns patterns, const struct design_request *request,
                            const struct job *job, struct design *design);

/* The problem on all of its patterns. */
static inline struct problem problem_of(const struct design *design, double lambda, double ridge)
{
    return (struct problem){design->patterns,
                            design->pattern_count,
                            design->rotation.rows,
                            design->moments,
                            lambda,
                            ridge};
}

#endif
