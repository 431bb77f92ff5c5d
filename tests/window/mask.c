/* Windows from grids of cells. */
#include "harness/harness.h"

#include "window/polygon.h"

#include <stdlib.h>

static const double origin[] = {0, 0};

/* A picture has a row of `width` letters for each y, from the lowest. Its cells are unit squares.
 */
static cdpp_status from_picture(const char *picture, size_t width, cdpp_window **window)
{
    int inside[64];
    size_t sizes[] = {width, strlen(picture) / width};
    for (size_t i = 0; picture[i]; i++)
        inside[i] = picture[i] == '#' ? -7 : 0;
    double upper[] = {(double)sizes[0], (double)sizes[1]};
    return cdpp_window_create_mask(origin, upper, sizes, inside, window);
}

static const struct {
    const char *picture;
    size_t width, rings, vertices;
    double area;
} drawn[] = {
    {"######", 3, 0, 0, 6},                     /* full */
    {"....##...", 3, 0, 0, 2},                  /* a smaller box */
    {"####..", 3, 1, 6, 4},                     /* an L */
    {"#..#", 2, 2, 8, 2},                       /* touching at a corner */
    {"####.####", 3, 2, 8, 8},                  /* a hole */
    {"####.###.", 3, 1, 10, 7},                 /* a hole that touches the outside */
    {".#.#.#.#.", 3, 4, 16, 4},                 /* a hole among four parts */
    {"######...##.#.##...######", 5, 3, 12, 17} /* an island in a hole */
};

START_TEST(outlines_have_only_their_corners)
{
    cdpp_window *window;
    ck_ok(from_picture(drawn[_i].picture, drawn[_i].width, &window));
    ck_assert_uint_eq(cdpp_window_ring_count(window), drawn[_i].rings);
    ck_assert_uint_eq(window->polygon ? rings_size(window->polygon->rings) : 0, drawn[_i].vertices);
    ck_assert_double_eq(cdpp_window_volume(window), drawn[_i].area);
    cdpp_window_free(window);
}
END_TEST

START_TEST(random_masks_hold_their_cells_and_no_others)
{
    cdpp_rng *rng;
    ck_ok(cdpp_rng_create((uint64_t)_i, &rng));
    size_t sizes[] = {1 + (size_t)(40 * cdpp_rng_uniform(rng)),
                      1 + (size_t)(40 * cdpp_rng_uniform(rng))};
    double lower[] = {_i % 2 ? 582518.4 : -0.3, _i % 2 ? 4507123.1 : 0.1};
    double upper[] = {lower[0] + 7.7, lower[1] + 31}, share = cdpp_rng_uniform(rng);
    int inside[40 * 40];
    size_t cells = sizes[0] * sizes[1], count = 0;
    for (size_t i = 0; i < cells; i++)
        count += (size_t)(inside[i] = i == cells / 2 || cdpp_rng_uniform(rng) < share);

    cdpp_window *window;
    ck_ok(cdpp_window_create_mask(lower, upper, sizes, inside, &window));
    double area = 7.7 * 31 * (double)count / (double)cells, signed_area = 0;
    ck_assert_double_eq_tol(cdpp_window_volume(window), area, 1e-8 * area);
    for (size_t ring = 0; ring < cdpp_window_ring_count(window); ring++)
        signed_area += dpp_ring_area(window->polygon->rings, ring);
    ck_assert(!window->polygon || fabs(signed_area - area) < 1e-8 * area);
    size_t wrong = 0;
    for (size_t i = 0; i < cells; i++) {
        size_t cell[] = {i % sizes[0], i / sizes[0]};
        double point[2];
        for (size_t k = 0; k < 2; k++)
            point[k] = lower[k] + (upper[k] - lower[k]) / (double)sizes[k] *
                                      ((double)cell[k] + 0.001 + 0.998 * cdpp_rng_uniform(rng));
        wrong += dpp_window_holds(window, point) != inside[i];
    }
    ck_assert_uint_eq(wrong, 0);
    cdpp_window_free(window);
    cdpp_rng_free(rng);
}
END_TEST

START_TEST(bad_masks_are_refused_by_name)
{
    cdpp_window *window;
    const double ones[] = {1, 1}, far[] = {1e15, 1e15}, further[] = {1e15 + 1, 1e15 + 1};
    const size_t twos[] = {2, 2}, none[] = {2, 0}, wrapping[] = {SIZE_MAX / 2 + 2, 2};
    const int inside[] = {1, 1, 1, 0};
    ck_refused(from_picture("....", 2, &window), CDPP_ERROR_WINDOW, "no cell");
    ck_refused(cdpp_window_create_mask(origin, ones, none, inside, &window), CDPP_ERROR_WINDOW,
               "no extent on axis 2");
    ck_refused(cdpp_window_create_mask(ones, origin, twos, inside, &window), CDPP_ERROR_WINDOW,
               "no extent on axis 1");
    ck_refused(cdpp_window_create_mask(far, further, twos, inside, &window), CDPP_ERROR_WINDOW,
               "lost in rounding");
    ck_refused(cdpp_window_create_mask(origin, ones, wrapping, inside, &window), CDPP_ERROR_LIMIT,
               "cells");

    const size_t side = 709;
    int *chequered = malloc(side * side * sizeof *chequered);
    for (size_t i = 0; i < side * side; i++)
        chequered[i] = i % 2 == 1;
    ck_refused(cdpp_window_create_mask(origin, ones, (size_t[]){side, side}, chequered, &window),
               CDPP_ERROR_LIMIT, "1005360 vertices");
    free(chequered);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, outlines_have_only_their_corners, 0, COUNT_OF(drawn));
    tcase_add_loop_test(tests, random_masks_hold_their_cells_and_no_others, 0, 100);
    tcase_add_test(tests, bad_masks_are_refused_by_name);
}
