/* The walk over pairs, against a double loop; and quadrats, against their own centres. */
#include "harness/models.h"

#include "window/neighbours.h"
#include "window/quadrats.h"

enum {
    POINTS = 300
};

START_TEST(pairs_are_counted_as_by_a_double_loop)
{
    const size_t d = _i;
    const double radii[] = {0.02, 0.1, 0.3};
    double points[3 * POINTS] = {0}, counts[3] = {0}, expected[3] = {0}, partial = 0;
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < d * POINTS; i++)
        points[i] = cdpp_rng_uniform(&rng);
    for (size_t i = 0; i < POINTS; i++)
        for (size_t j = 0; j < i; j++)
            for (size_t s = 0; s < 3; s++)
                expected[s] +=
                    sqrt(squared_distance(points + i * d, points + j * d, d)) <= radii[s];
    ck_ok(dpp_count_pairs(points, POINTS, d, 0, (struct pair_histogram){3, radii, counts}));
    for (size_t s = 0; s < 3; s++)
        ck_assert_double_eq(counts[s], expected[s]);

    /* The point in hand is finished, and it has fewer pairs than there are points. */
    ck_ok(dpp_count_pairs(points, POINTS, d, 50, (struct pair_histogram){1, &radii[2], &partial}));
    ck_assert(partial >= 50 && partial < 50 + POINTS);
}
END_TEST

/* Four halvings of a box of 4 by 1 give 8 by 2 squares. */
START_TEST(a_long_box_is_cut_into_squares)
{
    cdpp_window *window = rectangle(10, 14, 0, 1);
    for (size_t cell = 0; cell < 16; cell++) {
        double centre[2];
        dpp_quadrat_centre(window, 4, cell, centre);
        ck_assert(fmod(centre[0], 0.5) == 0.25 && fmod(centre[1], 0.5) == 0.25);
        const double corner[] = {centre[0] + 0.24, centre[1] - 0.24};
        ck_assert_uint_eq(dpp_quadrat_of(window, 4, corner), cell);
        ck_assert_uint_eq(dpp_quadrat_of(window, 3, corner), cell / 2);
    }
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, pairs_are_counted_as_by_a_double_loop, 1, 4);
    tcase_add_test(tests, a_long_box_is_cut_into_squares);
}
