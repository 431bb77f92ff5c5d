#include "sampler/test_points.h"

/* Moves a point of a box to a face, an edge or a corner. */
static void push_to_border(const cdpp_window *box, cdpp_rng *rng, double *point)
{
    for (size_t k = 0; k < box->dimension; k++) {
        size_t side = dpp_rng_index(rng, 4);
        point[k] = side == 0 ? box->lower[k] : side == 1 ? box->upper[k] : point[k];
    }
}

/* A vertex of a polygon, or a point on an edge. */
static void draw_on_ring(const cdpp_window *polygon, cdpp_rng *rng, double *point)
{
    size_t ring = dpp_rng_index(rng, cdpp_window_ring_count(polygon));
    size_t size = cdpp_window_ring_size(polygon, ring), i = dpp_rng_index(rng, size);
    const double *vertices = cdpp_window_ring(polygon, ring);
    const double *from = vertices + 2 * i, *to = vertices + 2 * ((i + 1) % size);
    double along = clamp(2 * cdpp_rng_uniform(rng) - 1, 0, 1);
    for (size_t k = 0; k < 2; k++)
        point[k] = from[k] + along * (to[k] - from[k]);
}

void dpp_test_points_place(const cdpp_window *window, struct matrix likely,
                           struct matrix test_points)
{
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < test_points.rows; i++) {
        dpp_window_draw(window, &rng, row_of(test_points, i));
        if (i < likely.rows && dpp_window_holds(window, row_of(likely, i)))
            dpp_matrix_copy(rows_of(likely, i, 1), rows_of(test_points, i, 1));
        else if (i % 4 == 0)
            (window->polygon ? draw_on_ring : push_to_border)(window, &rng, row_of(test_points, i));
    }
}
