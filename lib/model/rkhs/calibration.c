#include "model/rkhs/calibration.h"

#include "fredholm/determinant.h"

#include <math.h>

/* Bisects on the scale's logarithm, between a bound from a / (1 + a) < a and a scale at which L is
 * as good as a projection. */
struct calibration dpp_calibrate(struct numbers eigenvalues, double mean_count, double share)
{
    double trace = 0, wanted = (1 - share) * mean_count;
    for (size_t j = 0; j < eigenvalues.count; j++)
        trace += eigenvalues.values[j];
    if (!isnormal(trace))
        return (struct calibration){1, mean_count};

    double low = wanted / trace, high = 1e4 * low;
    for (int step = 0; step < 40; step++) {
        double middle = low * sqrt(high / low);
        double count = dpp_fredholm_expected_count(eigenvalues.values, eigenvalues.count, middle);
        *(count < wanted ? &low : &high) = middle;
    }
    double count = dpp_fredholm_expected_count(eigenvalues.values, eigenvalues.count, low);
    return (struct calibration){low, mean_count - count};
}

double dpp_calibrated_log_janossy(struct numbers eigenvalues, struct calibration calibration)
{
    return (double)eigenvalues.count * log(calibration.background) +
           dpp_fredholm_log_determinant(eigenvalues.values, eigenvalues.count,
                                        calibration.scale / calibration.background);
}
