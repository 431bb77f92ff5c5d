/* A law's density in a window, given what was seen elsewhere. */
#ifndef DPP_GIBBS_DENSITY_H
#define DPP_GIBBS_DENSITY_H

#include "gibbs/normaliser.h"

struct density_request {
    const struct gibbs_law *law;
    const struct habitat *habitat;
    double lifetime;
    struct pattern seen; /* its window is NULL if nothing was */

    /* The standard error to aim for on up to 100 points, which grows in proportion beyond them; and
     * about the most steps to spend on a pattern. */
    double error, steps;
};

/* Adds the log density of each pattern, in the data's units. They lie in one window, outside the
 * seen one. They share one normaliser, so their errors are not independent. */
cdpp_status dpp_gibbs_log_density(struct density_request request, struct patterns patterns,
                                  cdpp_rng *rng, const struct job *job, struct noisy *scores);

#endif
