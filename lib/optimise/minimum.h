/* What every minimiser takes, and what it says of its search. */
#ifndef DPP_OPTIMISE_MINIMUM_H
#define DPP_OPTIMISE_MINIMUM_H

#include "support/job.h"

#include <cdpp/likelihood_fit.h>

/* The value may be infinite, and the gradient is then not read. */
typedef cdpp_status (*dpp_objective)(void *context, const double *x, double *value,
                                     double *gradient);

struct minimum {
    double value;
    double *history; /* the value after each iteration */
    size_t iterations;
    cdpp_stop_reason stop_reason;
    double withheld; /* about how much lower the value would be, if no wall held it back */
};

static inline bool ended_badly(const struct minimum *minimum)
{
    return minimum->stop_reason == CDPP_STOP_MAX_ITERATIONS ||
           minimum->stop_reason == CDPP_STOP_ROUND_OFF;
}

#endif
