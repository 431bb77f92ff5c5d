/* Sampling the DPP whose kernel projects onto n orthonormal functions Phi = (phi_1, ..., phi_n). */
#ifndef DPP_SAMPLER_PROJECTION_H
#define DPP_SAMPLER_PROJECTION_H

#include "linalg/matrix.h"
#include "support/job.h"
#include "support/random.h"

/* The first member of whatever knows the functions. */
struct proposer {
    /* Fills the rows of `points` with independent draws of density |Phi(x)|^2 / n, and those of
     * `values` with Phi there, up to one common factor. */
    cdpp_status (*propose)(struct proposer *proposer, cdpp_rng *rng, const struct job *job,
                           struct matrix points, struct matrix values);
};

/* Draws the n rows of `points`, in about 4 n^3 operations. */
cdpp_status dpp_projection_draw(struct proposer *proposer, cdpp_rng *rng, const struct job *job,
                                struct arena *scratch, struct matrix points);

/* CDPP_ERROR_LIMIT if a draw of that many points passes the memory limit. */
cdpp_status dpp_projection_afford(const struct job *job, double rank);

/* About how many doubles it needs. */
double dpp_projection_memory(double rank);

/* About how many operations it takes, with cheap proposals. */
double dpp_projection_work(double rank);

#endif
