/* Finding the grid of rounded coordinates, and jittering them. */
#include "harness/patterns.h"

#include "pattern/rounding.h"

enum {
    COUNT = 200
};

static struct rounding find(double *points, size_t count, size_t dimension)
{
    struct pattern pattern = {unit_box(dimension), points, count};
    struct rounding rounding;
    ck_ok(dpp_rounding_find((struct patterns){&pattern, 1}, 4, &rounding));
    cdpp_window_free(pattern.window);
    return rounding;
}

/* Pixels times a scale from any origin: as computed, as floats, and printed with two decimals. */
START_TEST(a_grid_is_found)
{
    cdpp_rng rng = dpp_rng_seeded(_i);
    double points[2 * COUNT], steps[2], origin = _i % 3 == 1 ? -7.3 : 5e6 * cdpp_rng_uniform(&rng);
    size_t pixels = 5 + dpp_rng_index(&rng, 2000);
    for (size_t k = 0; k < 2; k++)
        steps[k] = 0.2 + cdpp_rng_uniform(&rng);
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        double x = origin + steps[i % 2] * (double)dpp_rng_index(&rng, pixels);
        points[i] = _i % 3 == 0 ? x : _i % 3 == 1 ? (float)x : round(100 * x) / 100;
    }
    struct rounding rounding = find(points, COUNT, 2);
    for (size_t k = 0; k < 2; k++)
        ck_assert_double_eq_tol(rounding.steps[k], steps[k], 0.002);
}
END_TEST

START_TEST(continuous_coordinates_show_none)
{
    cdpp_rng rng = dpp_rng_seeded(1);
    double points[COUNT];
    for (size_t trial = 0; trial < 2000; trial++) {
        size_t count = 1 + dpp_rng_index(&rng, trial % 10 ? 12 : COUNT);
        for (size_t i = 0; i < count; i++) /* every other pattern is in tight clusters */
            points[i] =
                trial % 2 ? cdpp_rng_uniform(&rng) : (double)(i % 4) + 1e-3 * dpp_rng_normal(&rng);
        ck_assert_double_eq(find(points, count, 1).steps[0], 0);
    }
}
END_TEST

static cdpp_dataset *jittered(const cdpp_window *window, const double *points, uint64_t seed)
{
    cdpp_dataset *data;
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_set_duplicates(data, CDPP_POLICY_JITTER));
    ck_refused(cdpp_dataset_set_outside(data, CDPP_POLICY_JITTER), CDPP_ERROR_ARGUMENT, "jitter");
    ck_ok(cdpp_dataset_set_seed(data, seed));
    ck_ok(cdpp_dataset_add(data, window, points, COUNT));
    ck_ok(cdpp_dataset_add(data, window, (double[]){0.1, 0.1, 0.1, 0.1}, 2));
    ck_assert_uint_eq(cdpp_dataset_pattern_size(data, 0) + cdpp_dataset_pattern_size(data, 1),
                      COUNT + 2);
    return data;
}

START_TEST(jitter_moves_every_point_within_its_cell_and_the_window)
{
    cdpp_window *window = holed_polygon();
    cdpp_rng rng = dpp_rng_seeded(1);
    double points[2 * COUNT];
    for (size_t i = 0; i < COUNT; i += dpp_window_holds(window, points + 2 * i))
        for (size_t k = 0; k < 2; k++)
            points[2 * i + k] = (double)dpp_rng_index(&rng, 11) / 10;
    cdpp_dataset *data[] = {jittered(window, points, 1), jittered(window, points, 1),
                            jittered(window, points, 2)};
    const double *moved_to = cdpp_dataset_points(data[0], 0);
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        ck_assert(moved_to[i] != points[i] && fabs(moved_to[i] - points[i]) <= 0.05 + 1e-12);
        ck_assert(dpp_window_holds(window, moved_to + i / 2 * 2));
        ck_assert(moved_to[i] == cdpp_dataset_points(data[1], 0)[i]);
        ck_assert(moved_to[i] != cdpp_dataset_points(data[2], 0)[i]);
    }
    for (size_t i = 0; i < COUNT_OF(data); i++)
        cdpp_dataset_free(data[i]);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_grid_is_found, 0, 30);
    tcase_add_test(tests, continuous_coordinates_show_none);
    tcase_add_test(tests, jitter_moves_every_point_within_its_cell_and_the_window);
}
