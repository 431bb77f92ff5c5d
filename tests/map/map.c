/* A map is one-to-one in all of space, however steep, and its derivatives are its own. */
#include "harness/maps.h"

#include "support/numbers.h"

static const struct example {
    cdpp_geometry kind;
    size_t dimension;
} examples[] = {{CDPP_GEOMETRY_LINEAR, 2},    {CDPP_GEOMETRY_LINEAR, 3},
                {CDPP_GEOMETRY_CONFORMAL, 1}, {CDPP_GEOMETRY_CONFORMAL, 2},
                {CDPP_GEOMETRY_SMOOTH, 1},    {CDPP_GEOMETRY_SMOOTH, 2}};

static void check_derivative(const struct map *map, const double x[3])
{
    const double step = 1e-6;
    struct small derivative;
    double y[3], jacobian = dpp_map_apply(map, x, y, &derivative);
    ck_assert_double_gt(jacobian, 0);
    ck_assert_double_eq_tol(jacobian, dpp_small_determinant(&derivative), 1e-9 * jacobian);
    for (size_t k = 0; k < map->dimension; k++) {
        double above[3] = {x[0], x[1], x[2]}, below[3] = {x[0], x[1], x[2]};
        above[k] += step;
        below[k] -= step;
        dpp_map_apply(map, above, above, NULL);
        dpp_map_apply(map, below, below, NULL);
        for (size_t i = 0; i < map->dimension; i++)
            ck_assert_double_eq_tol(derivative.at[i][k], (above[i] - below[i]) / (2 * step), 1e-5);
    }
}

/* The points lie in the window, near it, and a hundred widths away. */
START_TEST(the_steepest_map_does_not_fold)
{
    cdpp_window *window = unit_box(examples[_i].dimension);
    for (uint64_t seed = 1; seed <= 10; seed++) {
        struct map map = random_map(examples[_i].kind, window, 100, seed);
        cdpp_rng rng = dpp_rng_seeded(seed);
        for (size_t i = 0; i < 60; i++) {
            double x[3] = {0}, y[3], back[3], reach = (double[]){1, 4, 200}[i % 3];
            for (size_t k = 0; k < map.dimension; k++)
                x[k] = 0.5 + reach * (cdpp_rng_uniform(&rng) - 0.5);
            check_derivative(&map, x);
            dpp_map_apply(&map, x, y, NULL);
            dpp_map_invert(&map, y, back);
            ck_assert_double_lt(sqrt(squared_distance(x, back, map.dimension)), 1e-7 * reach);
        }
    }
    cdpp_window_free(window);
}
END_TEST

START_TEST(a_conformal_map_keeps_angles_and_has_a_log_linear_jacobian)
{
    cdpp_window *window = unit_box(2);
    struct map map = random_map(CDPP_GEOMETRY_CONFORMAL, window, 1, 1);
    struct small d;
    double y[3], jacobian = dpp_map_apply(&map, (double[3]){0.8, 0.1}, y, &d);
    ck_assert_double_eq_tol(d.at[0][0], d.at[1][1], 1e-12);
    ck_assert_double_eq_tol(d.at[0][1], -d.at[1][0], 1e-12);
    ck_assert_double_eq_tol(log(jacobian),
                            2 * (0.3 * map.coefficients[0] + 0.4 * map.coefficients[1]) / sqrt(0.5),
                            1e-12);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_steepest_map_does_not_fold, 0, COUNT_OF(examples));
    tcase_add_test(tests, a_conformal_map_keeps_angles_and_has_a_log_linear_jacobian);
}
