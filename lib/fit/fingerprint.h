/* A few numbers by which a fit knows its data again, in any order and after slight rounding. */
#ifndef DPP_FIT_FINGERPRINT_H
#define DPP_FIT_FINGERPRINT_H

#include <cdpp/likelihood_fit.h>

enum {
    DPP_FINGERPRINT_WAVES = 4
};

/* A zeroed one is unknown, as in a fit that was saved before format 4. */
struct fingerprint {
    double volume;                          /* of all the windows */
    double sums[2 * DPP_FINGERPRINT_WAVES]; /* NaN for jittered points, which depend on a seed */
};

/* In the units of a fit, whose counts are set. The dataset has its dimension, and some point. */
struct fingerprint dpp_fingerprint(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset);

#endif
