/* A process that has been fitted to some patterns. */
#ifndef DPP_ESTIMATE_ESTIMATE_H
#define DPP_ESTIMATE_ESTIMATE_H

#include "optimise/minimum.h"
#include "process/process.h"

/* Sums are over all the patterns. */
struct estimate {
    struct process process;
    const double *relative; /* NULL, or each pattern's intensity over the process's */
    double log_likelihood;  /* composite, if the patterns were tiled */
    struct minimum minimum; /* of the objective per pattern */
    const char *trouble;    /* NULL, or static words for how a search ended badly */
    bool most_repulsive;

    /* What the trend and the map add to the log evidence beside their likelihood, which is 0 or
     * less, and the effective number of all the variables but the intensity. */
    double log_occam_factor, df;
    double trend_evidence; /* the trend's own log Bayes factor, less its prior cost */

    struct search *search; /* from which it can be finished, or another be started; or NULL */
    bool rough;            /* its tiles were small, and it has yet to be finished */
};

/* A pattern's spacing over the process's. */
static inline double own_spacing(const struct estimate *estimate, size_t pattern)
{
    return estimate->relative
               ? spacing_at(estimate->relative[pattern], estimate->process.spectrum.dimension)
               : 1;
}

#endif
