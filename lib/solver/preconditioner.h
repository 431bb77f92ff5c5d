/* An estimate of the inverse Hessian of f(W). */
#ifndef DPP_SOLVER_PRECONDITIONER_H
#define DPP_SOLVER_PRECONDITIONER_H

#include "linalg/factor.h"
#include "solver/solver.h"

struct preconditioner {
    struct matrix axes;    /* the eigenvectors of W^T D W, in rows */
    struct matrix weights; /* for each feature and axis */
    struct matrix turned;
    double *sizes;
    struct eigen_work work;
};

/* Check the arena's status before using it. */
struct preconditioner dpp_preconditioner_new(size_t features, size_t rank, struct arena *arena);

/* Fits it to W, given the lower triangle of W^T D W. */
cdpp_status dpp_preconditioner_update(const struct preconditioner *preconditioner,
                                      const struct problem *problem, struct matrix moments);

/* Turns a gradient into a step, in place. */
void dpp_preconditioner_apply(const struct preconditioner *preconditioner, struct matrix gradient);

#endif
