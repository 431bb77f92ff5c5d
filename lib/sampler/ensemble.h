/* An L-ensemble of finite rank as a mixture of projections, with no eigenvectors. */
#ifndef DPP_SAMPLER_ENSEMBLE_H
#define DPP_SAMPLER_ENSEMBLE_H

#include "linalg/matrix.h"
#include "support/random.h"

/* Given the lower triangle of L in an orthonormal basis, which it destroys, draws a subspace: the
 * projection DPP of that is a draw from the ensemble. The rows of `span` are orthonormal, and lie
 * in `scratch`. It takes about 3 r^3 operations. */
cdpp_status dpp_ensemble_select(struct matrix likelihood, cdpp_rng *rng, struct arena *scratch,
                                struct matrix *span);

#endif
