/* Any rings are refused, or give a window whose area, points and quadrature agree.
 *
 * The first byte picks a scale and a shift. Each pair after it is a vertex on a coarse grid, which
 * makes touching and overlapping edges common; an x of 255 ends a ring. */
#include "fuzz.h"

#include "quadrature/quadrature.h"
#include "quadrature/set_covariance.h"

enum {
    MOST = 400
};

static void check_quadrature(const cdpp_window *window, double cycles, struct arena *arena)
{
    struct quadrature rule;
    double sum = 0,
           frequencies[] = {cycles / window_side(window, 0), cycles / window_side(window, 1)};
    require(dpp_quadrature_gauss(window, frequencies, arena, &rule) == CDPP_OK);
    for (size_t q = 0; q < rule.nodes.rows; q++) {
        require(rule.weights[q] > 0 && dpp_window_holds(window, row_of(rule.nodes, q)));
        sum += rule.weights[q];
    }
    require(fabs(sum / window->volume - 1) < 1e-5);
}

static void check_halves(const cdpp_window *window)
{
    double middle = (window->lower[0] + window->upper[0]) / 2;
    cdpp_window *left, *right;
    require(!dpp_window_clip(window, window->lower, (double[]){middle, window->upper[1]}, &left));
    require(!dpp_window_clip(window, (double[]){middle, window->lower[1]}, window->upper, &right));
    require(fabs(((left ? left->volume : 0) + (right ? right->volume : 0)) / window->volume - 1) <
            1e-5);
    cdpp_window_free(left);
    cdpp_window_free(right);
}

static void check(const cdpp_window *window, uint8_t choice)
{
    struct arena arena = {0};
    cdpp_rng rng = dpp_rng_seeded(1);
    double point[2];
    require(window->volume > 0 && dpp_window_equal(window, window));
    for (size_t ring = 0; ring < cdpp_window_ring_count(window); ring++)
        require(dpp_window_holds(window, cdpp_window_ring(window, ring)));
    for (int i = 0; i < 8; i++) {
        dpp_window_draw(window, &rng, point);
        require(dpp_window_holds(window, point) && dpp_window_depth(window, point) >= 0);
    }
    check_halves(window);
    check_quadrature(window, choice % 8 == 0 ? 3 : 0.2, &arena);
    const struct set_covariance *overlap;
    if (choice % 32 == 1 && dpp_set_covariance_create(window, &arena, &overlap) == CDPP_OK)
        require(fabs(dpp_set_covariance_mean(overlap, window_side(window, 0) / 8) - 0.5) <= 0.5);
    dpp_arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const double scales[] = {1, 0.1, 1e-30, 1e30}, shifts[] = {0, 4676543.2};
    double vertices[2 * MOST];
    size_t sizes[MOST + 1] = {0}, rings = 1, count = 0;
    for (size_t i = 1; i + 1 < min_size(size, 2 * MOST); i += 2) {
        rings += data[i] == 255;
        for (size_t k = 0; k < 2 && data[i] != 255; k++)
            vertices[count++] = scales[data[0] >> 6] * (data[i + k] + shifts[data[0] >> 5 & 1]);
        sizes[rings - 1] += data[i] != 255;
    }
    cdpp_window *window;
    if (cdpp_window_create_polygon(vertices, sizes, rings, &window) == CDPP_OK)
        check(window, data[0]);
    else
        require(!window && *cdpp_last_error());
    cdpp_window_free(window);
    return 0;
}
