/* The integral over t of exp(l(t)) Normal(t; -spread^2 / 2, spread^2), from few values of a
 * log-likelihood l that is smooth and dear. The caller works them out as they are wanted. */
#ifndef DPP_MODEL_REPLICATES_PEAK_H
#define DPP_MODEL_REPLICATES_PEAK_H

#include "model/replicates/private.h"

enum {
    DPP_PEAK_NODES = 16
};

struct peak_integral {
    double spread;
    double step; /* a power of 2, near the standard deviation that the count alone gives */
    size_t count;
    double nodes[DPP_PEAK_NODES], values[DPP_PEAK_NODES];

    double wanted;       /* the next node; NaN once the integral is known */
    double log_integral; /* from the values so far */
    bool exact;          /* every value was, and the integral has settled */
};

struct peak_integral dpp_peak_start(struct tally tally, double spread);

/* Takes l(wanted). A value that is not exact makes a rougher integral do. */
void dpp_peak_add(struct peak_integral *peak, double value, bool exact);

#endif
