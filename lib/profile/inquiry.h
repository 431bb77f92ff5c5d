/* What inference asks of a model, and gets back. It names no process, so any model can answer. */
#ifndef DPP_PROFILE_INQUIRY_H
#define DPP_PROFILE_INQUIRY_H

#include "estimate/table.h"
#include "pattern/dataset.h"
#include "support/job.h"
#include "window/field.h"

struct inquiry {
    struct patterns patterns;
    bool unequal; /* the fit found that their counts differ more than one intensity allows */

    /* Sets the coefficients' errors from refits to simulations, where no formula gives them. */
    cdpp_status (*simulate_errors)(const struct inquiry *inquiry, const struct job *job,
                                   cdpp_estimates *estimates);
    const void *owner;

    /* The model may change these. */
    double fraction_used;   /* of the points; 1 */
    struct field intensity; /* in proportion to that of independent points; the model's own */
};

/* A pointwise band for the pair correlation. */
struct curve_band {
    /* Widens each interval so that it holds the band of that level. */
    cdpp_status (*widen)(const void *owner, double level, struct numbers distances, double *lower,
                         double *upper);
    const void *owner;
    bool partial; /* the model can vary in ways that this band does not hold */
};

#endif
