/* A fitted model, seen through its correlation kernel k(x,y). It never changes. Where the model has
 * a kernel or covariate callback, any call that returns a status may give CDPP_ERROR_CALLBACK.
 * A result that overflows gives CDPP_ERROR_NUMERIC. */
#ifndef CDPP_CORRELATION_FIT_H
#define CDPP_CORRELATION_FIT_H

#include "likelihood_fit.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_correlation_fit cdpp_correlation_fit;

/** The paper's Algorithm 2: K = L (L + gamma I)^-1. `gamma` = 1 is the process that was fitted; a
 * larger one divides L, and any background, by gamma. The integral uses the quadrature or nodes
 * that `options` sets, or else the likelihood fit's. The caller frees `*correlation`.
 * CDPP_ERROR_UNSUPPORTED: gamma is not 1, and this is not the paper's model.
 * Also CDPP_ERROR_LIMIT, CDPP_ERROR_NUMERIC and CDPP_ERROR_CANCELLED. */
CDPP_API cdpp_status cdpp_correlation_fit_create(const cdpp_likelihood_fit *fit, double gamma,
                                                 const cdpp_options *options,
                                                 cdpp_correlation_fit **correlation);

/** Frees the correlation fit. */
CDPP_API void cdpp_correlation_fit_free(cdpp_correlation_fit *correlation);

/** Sets `values[i]` to k(x_i, y_i), without the Poisson background. */
CDPP_API cdpp_status cdpp_correlation_fit_evaluate(const cdpp_correlation_fit *correlation,
                                                   const double *x, const double *y, size_t count,
                                                   double *values);

/** Sets `values[i]` to the points per unit volume at point i: k(x,x) plus the background. */
CDPP_API cdpp_status cdpp_correlation_fit_intensity(const cdpp_correlation_fit *correlation,
                                                    const double *points, size_t count,
                                                    double *values);

/** Sets `values[i]` to 1 - k(x_i,y_i)^2 / (intensity(x_i) intensity(y_i)); to 1 where an intensity
 * is zero. */
CDPP_API cdpp_status cdpp_correlation_fit_pair_correlation(const cdpp_correlation_fit *correlation,
                                                           const double *x, const double *y,
                                                           size_t count, double *values);

/** Sets `values[i]` to the spectral density, in [0, 1], at `frequencies[i]` cycles per unit length,
 * before any trend or geometry. CDPP_ERROR_UNSUPPORTED: the paper's model, which is not stationary.
 */
CDPP_API cdpp_status cdpp_correlation_fit_spectral_density(const cdpp_correlation_fit *correlation,
                                                           const double *frequencies, size_t count,
                                                           double *values);

/** Sets `values[i]` to a Gibbs model's pair potential at `distances[i]`: such a pair multiplies a
 * pattern's density by exp(-value). Under a geometry, distances are those at a typical point.
 * Since 1.2.
 * CDPP_ERROR_UNSUPPORTED: any other model. A Gibbs model in turn has no kernels, determinant,
 * eigenvalues or spectral density, and gives that status for them. */
CDPP_API cdpp_status cdpp_correlation_fit_potential(const cdpp_correlation_fit *correlation,
                                                    const double *distances, size_t count,
                                                    double *values);

/** The geometry's map T, which carries each point to where the process is stationary and isotropic.
 * Sets row i of `images` to T at point i, and the i-th d x d row-major matrix of `derivatives` to
 * its derivative there; either may be NULL. A step v at that point counts as one of length
 * |derivative v|. With no geometry T is the identity. Since 1.1. */
CDPP_API cdpp_status cdpp_correlation_fit_map(const cdpp_correlation_fit *correlation,
                                              const double *points, size_t count, double *images,
                                              double *derivatives);

/** Writes the largest eigenvalues of K on the fit's window, at most `capacity` of them, in falling
 * order; each is in [0, 1). `*count` becomes the number that there are, which may be more.
 * It can take many seconds, and obeys the options' memory limit and cancel callback. Since 1.2.
 * CDPP_ERROR_LIMIT: a stationary model's window is too large to treat whole, or for that limit.
 * Also CDPP_ERROR_NUMERIC and CDPP_ERROR_CANCELLED. */
CDPP_API cdpp_status cdpp_correlation_fit_find_eigenvalues(const cdpp_correlation_fit *correlation,
                                                           const cdpp_options *options,
                                                           double *values, size_t capacity,
                                                           size_t *count);

/** The same, under the memory limit that `correlation` was created with. It cannot be cancelled,
 * since a handle keeps no callback of the options'. */
CDPP_API cdpp_status cdpp_correlation_fit_eigenvalues(const cdpp_correlation_fit *correlation,
                                                      double *values, size_t capacity,
                                                      size_t *count);

/** The expected number of points in the fit's window, the background's included. */
CDPP_API cdpp_status cdpp_correlation_fit_expected_count(const cdpp_correlation_fit *correlation,
                                                         double *value);

/** The variance of that number. */
CDPP_API cdpp_status cdpp_correlation_fit_count_variance(const cdpp_correlation_fit *correlation,
                                                         double *value);

/** The paper's p: with so many uniform nodes, Algorithm 2 lies between K / (1 + epsilon) and
 * K / (1 - epsilon) with probability 1 - delta. Both are in (0, 1). `*nodes` is a whole number,
 * which can pass SIZE_MAX. CDPP_ERROR_UNSUPPORTED: this is not the paper's model. */
CDPP_API cdpp_status cdpp_correlation_fit_nodes_needed(const cdpp_correlation_fit *correlation,
                                                       double epsilon, double delta, double *nodes);

CDPP_END_DECLARATIONS

#endif
