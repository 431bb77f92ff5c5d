#include "geometry/window.h"

#include "support/check.h"

#include <math.h>

cdpp_status cdpp_window_create_box(size_t dimension, const double *lower, const double *upper,
                                   cdpp_window **window)
{
    REQUIRE_OUTPUT(window);
    TRY(dpp_check_dimension(dimension));
    TRY(dpp_check_finite("lower", lower, dimension, 1));
    TRY(dpp_check_finite("upper", upper, dimension, 1));
    for (size_t k = 0; k < dimension; k++)
        if (!(lower[k] < upper[k]))
            return FAIL(CDPP_ERROR_WINDOW,
                        "the window has no extent on axis %zu: it runs from %g to %g", k + 1,
                        lower[k], upper[k]);

    cdpp_window *box = dpp_arena_object(sizeof *box);
    if (!box)
        return CDPP_ERROR_MEMORY;
    atomic_init(&box->holders, 1);
    box->dimension = dimension;
    box->volume = 1;
    for (size_t k = 0; k < dimension; k++) {
        box->lower[k] = lower[k];
        box->upper[k] = upper[k];
        box->volume *= upper[k] - lower[k];
    }
    *window = box;
    return CDPP_OK;
}

cdpp_window *dpp_window_share(const cdpp_window *window)
{
    cdpp_window *shared = (cdpp_window *)window; /* only the count changes */
    atomic_fetch_add(&shared->holders, 1);
    return shared;
}

void cdpp_window_free(cdpp_window *window)
{
    if (window && atomic_fetch_sub(&window->holders, 1) == 1)
        dpp_arena_free(&window->arena);
}
