/* A cell's height is the largest value at the test points in it and in the cells around it, with a
 * margin. Like any bound from test points, it must be checked at every proposal. */
#include "sampler/ceiling.h"

/* By the number of axes: about 1,000 cells, so that a dozen test points or more lie around each. */
static const size_t sides[] = {1024, 32, 10};

/* A peak that lies between test points may be this much higher than they show. */
static const double margin = 1.5;

/* In multiples of the mean. No cell is lower than the first, so that proposals go on checking the
 * bound everywhere. A density that stays below the second gains too little from steps. */
static const double lowest_height = 1.5, least_peak = 5;

static size_t cell_of(const struct ceiling *ceiling, const double *point)
{
    const cdpp_window *window = ceiling->window;
    size_t cell = 0;
    for (size_t k = 0; k < ceiling->axes; k++) {
        double side = (double)ceiling->side;
        double position = side * (point[k] - window->lower[k]) / window_side(window, k);
        cell = cell * ceiling->side + (size_t)clamp(position, 0, side - 1);
    }
    return cell;
}

/* Raises each cell to its two neighbours along the axis on which cells are `stride` apart. */
static void spread(double *heights, size_t cells, size_t side, size_t stride)
{
    for (size_t i = 0; i < cells; i++)
        if (i / stride % side + 1 < side)
            heights[i] = greater(heights[i], heights[i + stride]);
    for (size_t i = cells; i-- > 0;)
        if (i / stride % side > 0)
            heights[i] = greater(heights[i], heights[i - stride]);
}

cdpp_status dpp_ceiling_fit(const cdpp_window *window, struct matrix test_points,
                            const double *values, double mean, struct arena *arena,
                            struct ceiling *ceiling)
{
    double peak = largest_of(values, test_points.rows);
    *ceiling = (struct ceiling){.window = window};
    if (!(peak > least_peak * mean))
        return CDPP_OK;

    size_t axes = min_size(window->dimension, COUNT_OF(sides)), side = sides[axes - 1], cells = 1;
    for (size_t k = 0; k < axes; k++)
        cells *= side;
    double *heights = NEW(arena, double, cells);
    TRY(arena->status);
    *ceiling = (struct ceiling){window, axes, side, heights};
    for (size_t i = 0; i < test_points.rows; i++) {
        double *height = &heights[cell_of(ceiling, row_of(test_points, i))];
        *height = greater(*height, values[i]);
    }
    for (size_t stride = 1; stride < cells; stride *= side)
        spread(heights, cells, side, stride);
    for (size_t i = 0; i < cells; i++)
        heights[i] = clamp(margin * heights[i], lowest_height * mean, peak) / peak;
    return CDPP_OK;
}

double dpp_ceiling_draw(const struct ceiling *ceiling, cdpp_rng *rng, double *point)
{
    for (;;) {
        dpp_window_draw(ceiling->window, rng, point);
        if (!ceiling->heights)
            return 1;
        double height = ceiling->heights[cell_of(ceiling, point)];
        if (cdpp_rng_uniform(rng) < height)
            return height;
    }
}
