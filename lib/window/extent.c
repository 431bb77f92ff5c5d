#include "window/extent.h"

#include "window/polygon.h"

double dpp_window_part_diameter(const cdpp_window *window)
{
    if (!window->polygon)
        return dpp_window_diameter(window);
    struct rings rings = window->polygon->rings;
    double longest = 0;
    for (size_t ring = 0; ring < rings.count; ring++) {
        size_t ends[] = {0, rings.starts[ring + 1] - rings.starts[ring]};
        struct bounds box =
            dpp_rings_bounds((struct rings){rings.vertices + rings.starts[ring], ends, 1});
        longest = greater(longest, hypot(box.upper[0] - box.lower[0], box.upper[1] - box.lower[1]));
    }
    return longest;
}

/* Twice the side of a cube of the same volume, which leaves a compact window its own diameter. */
double dpp_window_gathered_diameter(const cdpp_window *window)
{
    return fmin(dpp_window_diameter(window),
                2 * pow(window->volume, 1 / (double)window->dimension));
}
