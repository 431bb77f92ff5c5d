/* The part of a window that lies in a box. */
#include "geometry/window.h"

#include <math.h>

cdpp_status dpp_window_clip(const cdpp_window *window, const double *lower, const double *upper,
                            cdpp_window **part)
{
    double low[DPP_MAX_DIMENSION], high[DPP_MAX_DIMENSION];
    *part = NULL;
    for (size_t k = 0; k < window->dimension; k++) {
        low[k] = fmax(lower[k], window->lower[k]);
        high[k] = fmin(upper[k], window->upper[k]);
        if (!(low[k] < high[k]))
            return CDPP_OK;
    }
    return cdpp_window_create_box(window->dimension, low, high, part);
}
