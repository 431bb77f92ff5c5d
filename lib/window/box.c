/* Making boxes. */
#include "window/window.h"

#include "support/check.h"
#include "window/neighbours.h"

#include <math.h>

static cdpp_status fill_box(cdpp_window *box, const double *lower, const double *upper)
{
    TRY(dpp_window_bound(box, lower, upper));
    box->volume = 1;
    for (size_t k = 0; k < box->dimension; k++)
        box->volume *= window_side(box, k);
    if (!isnormal(box->volume))
        return FAIL(CDPP_ERROR_WINDOW,
                    "the window's volume is too %s for a double: change the units",
                    box->volume > 1 ? "large" : "small");
    return CDPP_OK;
}

cdpp_status cdpp_window_create_box(size_t dimension, const double *lower, const double *upper,
                                   cdpp_window **window)
{
    REQUIRE_OUTPUT(window);
    TRY(dpp_check_dimension(dimension));
    TRY(dpp_check_finite("lower", lower, dimension, 1));
    TRY(dpp_check_finite("upper", upper, dimension, 1));
    *window = dpp_window_new(dimension);
    if (!*window)
        return CDPP_ERROR_MEMORY;
    return dpp_window_finish(window, fill_box(*window, lower, upper));
}

/* n uniform points cut an interval into n + 1 gaps of equal mean, and their range spans n - 1. */
cdpp_status cdpp_window_create_around(size_t dimension, const double *points, size_t count,
                                      cdpp_window **window)
{
    REQUIRE_OUTPUT(window);
    TRY(dpp_check_dimension(dimension));
    TRY(dpp_check_finite("points", points, count, dimension));
    if (count < 2)
        return FAIL(CDPP_ERROR_WINDOW, "a window cannot be estimated from %s: give the window",
                    count ? "one point" : "no points");

    double lower[DPP_MAX_DIMENSION], upper[DPP_MAX_DIMENSION];
    dpp_bounding_box(points, count, dimension, lower, upper);
    for (size_t k = 0; k < dimension; k++) {
        if (lower[k] == upper[k])
            return FAIL(CDPP_ERROR_WINDOW,
                        "the points have no extent on axis %zu, where all are at %.15g: give the "
                        "window, or leave that axis out",
                        k + 1, lower[k]);
        double gap = (upper[k] - lower[k]) / (double)(count - 1);
        lower[k] -= gap;
        upper[k] += gap;
    }
    *window = dpp_window_new(dimension);
    if (!*window)
        return CDPP_ERROR_MEMORY;
    (*window)->estimated = true;
    return dpp_window_finish(window, fill_box(*window, lower, upper));
}
