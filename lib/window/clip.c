/* The part of a window that lies in a box. */
#include "window/polygon.h"

#include <math.h>

static cdpp_status clip_rings(struct rings rings, const double *lower, const double *upper,
                              struct arena *scratch, cdpp_window **part)
{
    for (size_t k = 0; k < 2; k++) {
        TRY(dpp_rings_cut(rings, k, lower[k], true, scratch, &rings));
        TRY(dpp_rings_cut(rings, k, upper[k], false, scratch, &rings));
    }
    return dpp_polygon_from(rings, part);
}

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
    if (!window->polygon)
        return cdpp_window_create_box(window->dimension, low, high, part);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            clip_rings(window->polygon->rings, lower, upper, &scratch, part));
}
