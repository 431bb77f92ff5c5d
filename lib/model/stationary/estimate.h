/* Estimating a process: first the Poisson process that fits best, then interaction on top of it. */
#ifndef DPP_MODEL_STATIONARY_ESTIMATE_H
#define DPP_MODEL_STATIONARY_ESTIMATE_H

#include "model/model.h"
#include "model/stationary/descent.h"
#include "model/stationary/process.h"

struct estimate {
    struct process process;
    double log_likelihood;  /* of all the patterns together; composite if they were tiled */
    struct descent descent; /* its values are per pattern, and its history lies in `arena` */
    struct iterate iterate;
    bool most_repulsive;
};

/* The Poisson score equations hold for the intensity of any process, so the stationary model takes
 * its trend from here too. `trend` is not CDPP_TREND_AUTO. Covariates come from the job. */
cdpp_status dpp_estimate_poisson(struct patterns patterns, cdpp_trend trend, const struct job *job,
                                 struct arena *arena, struct estimate *estimate);

/* The mixture of balls of greatest penalised likelihood, with the trend of `poisson`, the patterns'
 * Poisson estimate. `start` is NULL, or where an estimate from similar data ended. */
cdpp_status dpp_estimate_stationary(struct patterns patterns, const struct process *poisson,
                                    const struct iterate *start, const struct job *job,
                                    struct arena *arena, struct estimate *estimate);

/* Both steps, or the first alone for CDPP_MODEL_POISSON. */
cdpp_status dpp_estimate(struct patterns patterns, cdpp_model kind, cdpp_trend trend,
                         const struct iterate *start, const struct job *job, struct arena *arena,
                         struct estimate *estimate);

/* Makes the model, and reports how it came about. */
cdpp_status dpp_estimate_conclude(const struct estimate *estimate, const cdpp_window *window,
                                  struct report *report, struct model **model);

#endif
