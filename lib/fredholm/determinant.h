/* The Fredholm determinant of an operator of finite rank, and the paper's bounds on sampling. */
#ifndef DPP_FREDHOLM_DETERMINANT_H
#define DPP_FREDHOLM_DETERMINANT_H

#include "fredholm/nodes.h"

/* Functions f_1, ..., f_count. `evaluate` fills a column of `values` for each node from `first`,
 * may use `spare_rows` rows of the same width below them, and runs on several threads at once. */
struct functions {
    size_t count, spare_rows;
    cdpp_status (*evaluate)(const void *context, struct point_list points, size_t first,
                            struct matrix values);
    const void *context;
};

/* The lower triangle of sum_q w_q f(x_q) f(x_q)^T. The operator with the kernel f(x)^T f(y) has
 * its eigenvalues. */
cdpp_status dpp_fredholm_moments(struct functions functions, struct nodes nodes,
                                 const struct job *job, struct matrix moments);

/* log det(I + scale L), from the eigenvalues of L */
double dpp_fredholm_log_determinant(const double *eigenvalues, size_t count, double scale);

/* The trace of K = scale L (I + scale L)^-1: the expected number of points. */
double dpp_fredholm_expected_count(const double *eigenvalues, size_t count, double scale);

/* The c_n of the paper's Theorem 1. `supremum` is the largest k(x,x), and `top` the largest
 * eigenvalue of the integral operator of k. */
double dpp_fredholm_sampling_error(double supremum, double top, size_t nodes, double delta);

#endif
