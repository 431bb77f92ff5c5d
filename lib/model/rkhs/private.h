/* The paper's model: an L-ensemble of finite rank, and a Poisson background. In the data's units,
 *
 *     a(x,x') = y(x)^T y(x'),    y(x) = F^T k(centres, x).
 *
 * F is turned so that the y_j are orthogonal on the window. The squared norm of y_j is then the
 * eigenvalue a_j of L, and k(x,x') = sum_j y_j(x) y_j(x') / (1 + a_j). */
#ifndef DPP_MODEL_RKHS_PRIVATE_H
#define DPP_MODEL_RKHS_PRIVATE_H

#include "kernel/kernel.h"
#include "model/model.h"

enum {
    DPP_TUNING_COLUMNS = 3 /* sigma, lambda and the score */
};

/* What a model says of its making, and needs only for the paper's bounds. */
struct rkhs_origin {
    double lambda, scale, trace, optimality, residual;
    double supremum; /* the largest k(x,x) */
    double top;      /* the largest eigenvalue of the integral operator of k */
};

struct rkhs {
    struct model model;
    struct kernel kernel;
    struct matrix centres, factor;
    double *eigenvalues;          /* of L, falling: one for each column of the factor */
    double *operator_eigenvalues; /* of the paper's A, falling, and as many */
    double background;            /* points per unit volume */
    bool approximate;             /* the eigenvalues are by random nodes, or by the caller's */
    struct rkhs_origin origin;
    struct matrix tuning;
    double type_code, rank, feature_count; /* to be lent out as parameters */
};

static inline const struct rkhs *as_rkhs(const struct model *model)
{
    return (const struct rkhs *)model;
}

/* A model with zeroed arrays of these sizes. It is left in `*model` even on failure. */
cdpp_status dpp_rkhs_create(const cdpp_window *window, const struct kernel *kernel, size_t centres,
                            size_t rank, size_t tuning_rows, struct model **model);

/* Sets the eigenvalues from the lower triangle of the integral of y y^T, which is destroyed, and
 * the model's factor to `factor` turned to match. */
cdpp_status dpp_rkhs_diagonalise(struct rkhs *rkhs, struct matrix factor, struct matrix moments,
                                 struct arena *scratch);

/* A row y(x) of `values` for each point. `room` has a column for each centre and at least one row;
 * DPP_RKHS_BLOCK rows are enough for full speed. y_j / sqrt(a_j) is an orthonormal eigenfunction
 * of K on the window, with the eigenvalue a_j / (1 + a_j). */
cdpp_status dpp_rkhs_functions(const struct rkhs *rkhs, struct point_list points,
                               struct matrix room, struct matrix values);

enum {
    DPP_RKHS_BLOCK = 256
};

/* The lower triangle of the integral of y y^T over a window, by the nodes of the job's options. */
cdpp_status dpp_rkhs_integrate(const struct rkhs *rkhs, const cdpp_window *window,
                               const struct job *job, struct arena *scratch,
                               struct matrix *moments);

/* The operations of model.h, that other files provide */

cdpp_status dpp_rkhs_likelihood_kernel(const struct model *model, struct pairs pairs,
                                       struct arena *scratch, double *values);
cdpp_status dpp_rkhs_correlation_kernel(const struct model *model, struct pairs pairs,
                                        struct arena *scratch, double *values);
cdpp_status dpp_rkhs_intensity(const struct model *model, const double *points, size_t count,
                               struct arena *scratch, double *values);
cdpp_status dpp_rkhs_score(const struct model *model, struct patterns patterns,
                           const struct job *job, struct arena *scratch, double *scores,
                           bool *exact);
cdpp_status dpp_rkhs_log_determinant(const struct model *model, const struct job *job,
                                     struct arena *scratch, double *value);
cdpp_status dpp_rkhs_correlate(const struct model *model, double gamma, const struct job *job,
                               struct arena *scratch, struct model **correlated);
cdpp_status dpp_rkhs_estimates(const struct model *model, struct arena *arena,
                               cdpp_estimates *estimates);
extern const struct interval_operations dpp_rkhs_intervals;
cdpp_status dpp_rkhs_sampler(const struct model *model, struct site site, const struct job *job,
                             struct sampler **sampler);
cdpp_status dpp_rkhs_sampler_given(const struct model *model, const struct observation *observation,
                                   const struct job *job, struct sampler **sampler);
cdpp_status dpp_rkhs_intensity_given(const struct model *model, const struct pattern *seen,
                                     const double *points, size_t count, const struct job *job,
                                     struct arena *scratch, double *values);
cdpp_status dpp_rkhs_score_given(const struct model *model, const struct observation *observation,
                                 struct patterns patterns, const struct job *job,
                                 struct arena *scratch, double *scores, bool *exact);
cdpp_status dpp_rkhs_condition(const struct model *model, const struct observation *observation,
                               const cdpp_window *window, const struct job *job,
                               struct arena *scratch, struct model **conditioned);
void dpp_rkhs_write(const struct model *model, struct writer *writer);
cdpp_status dpp_rkhs_read(struct reader *reader, const cdpp_window *window,
                          const cdpp_options *options, struct model **model);

#endif
