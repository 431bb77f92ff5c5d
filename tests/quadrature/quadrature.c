/* Integrals over windows, against closed forms. */
#include "harness/fits.h"

#include "quadrature/quadrature.h"
#include "quadrature/set_covariance.h"

static double sinc(double x)
{
    return x == 0 ? 1 : sin(x) / x;
}

/* The integral of cos(k . x), which the divergence theorem turns into a sum over the edges. */
static double wave_integral(const cdpp_window *polygon, const double *k)
{
    double sum = 0;
    for (size_t ring = 0; ring < cdpp_window_ring_count(polygon); ring++)
        for (size_t i = 0, size = cdpp_window_ring_size(polygon, ring); i < size; i++) {
            const double *a = cdpp_window_ring(polygon, ring) + 2 * i,
                         *b = cdpp_window_ring(polygon, ring) + 2 * ((i + 1) % size);
            double from = k[0] * a[0] + k[1] * a[1], to = k[0] * b[0] + k[1] * b[1];
            sum += (k[0] * (b[1] - a[1]) - k[1] * (b[0] - a[0])) * sin((from + to) / 2) *
                   sinc((to - from) / 2);
        }
    return sum / (square(k[0]) + square(k[1]));
}

static double wave_sum(struct quadrature rule, const double *k)
{
    double sum = 0;
    for (size_t q = 0; q < rule.nodes.rows; q++) {
        double phase = 0;
        for (size_t axis = 0; axis < rule.nodes.columns; axis++)
            phase += k[axis] * row_of(rule.nodes, q)[axis];
        sum += rule.weights[q] * cos(phase);
    }
    return sum;
}

static struct quadrature rule_for(const cdpp_window *window, const double *frequencies,
                                  struct arena *arena)
{
    struct quadrature rule;
    ck_ok(dpp_quadrature_gauss(window, frequencies, arena, &rule));
    for (size_t q = 0; q < rule.nodes.rows; q++)
        ck_assert(rule.weights[q] > 0 && dpp_window_holds(window, row_of(rule.nodes, q)));
    ck_close(wave_sum(rule, (double[]){0, 0, 0}), window->volume, 1e-9);
    return rule;
}

START_TEST(waves_on_a_box)
{
    struct arena arena = {0};
    cdpp_window *window = unit_box(_i);
    const double frequencies[] = {_i == 1 ? 300 : 9, 0.3, 4};
    struct quadrature rule = rule_for(window, frequencies, &arena);
    ck_assert_double_eq(dpp_quadrature_gauss_size(window, frequencies), rule.nodes.rows);
    for (int step = 1; step <= 20; step++) {
        double k[3], phase = 0, height = 1;
        for (int axis = 0; axis < _i; axis++) {
            k[axis] = 2 * DPP_PI * frequencies[axis] * step / 20;
            phase += k[axis] / 2;
            height *= sinc(k[axis] / 2);
        }
        ck_assert_double_eq_tol(wave_sum(rule, k), height * cos(phase), 1e-6);
    }
    cdpp_window_free(window);
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(waves_on_polygons)
{
    struct arena arena = {0};
    cdpp_window *window = _i < 2 ? holed_polygon() : coastline(5000, 0.05);
    const double frequency = _i % 2 ? 12 : 1.5;
    struct quadrature rule = rule_for(window, (double[]){frequency, frequency}, &arena);
    cdpp_rng rng = dpp_rng_seeded(1);
    for (int trial = 0; trial < 100; trial++) {
        double k[] = {2 * DPP_PI * frequency * cdpp_rng_uniform(&rng),
                      2 * DPP_PI * frequency * (2 * cdpp_rng_uniform(&rng) - 1)};
        ck_assert_double_eq_tol(wave_sum(rule, k), wave_integral(window, k), 1e-4 * window->volume);
        k[0] /= 2;
        k[1] /= 2;
        ck_assert_double_eq_tol(wave_sum(rule, k), wave_integral(window, k), 1e-7 * window->volume);
    }
    cdpp_window_free(window);
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(nodes_do_not_grow_with_the_vertices)
{
    struct arena arena = {0};
    cdpp_window *few = coastline(500, 0.01), *many = coastline(10000, 0.01);
    const double frequencies[] = {6, 6};
    ck_assert_double_le(rule_for(many, frequencies, &arena).nodes.rows,
                        1.1 * rule_for(few, frequencies, &arena).nodes.rows);
    cdpp_window_free(many);
    cdpp_window_free(few);
    dpp_arena_free(&arena);
}
END_TEST

static double overlap_by_counting(const cdpp_window *window, const double *shift, double distance)
{
    const int draws = 100000;
    cdpp_rng rng = dpp_rng_seeded(1);
    double point[3], direction[3], inside = 0;
    for (int i = 0; i < draws; i++) {
        dpp_window_draw(window, &rng, point);
        dpp_rng_direction(&rng, window->dimension, direction);
        for (size_t k = 0; k < window->dimension; k++)
            point[k] += shift[k] + distance * direction[k];
        inside += dpp_window_holds(window, point);
    }
    return inside / draws;
}

START_TEST(the_set_covariance_is_the_share_that_stays_inside)
{
    struct arena arena = {0};
    cdpp_window *window = _i ? unit_box(_i) : holed_polygon();
    const struct set_covariance *overlap;
    ck_ok(dpp_set_covariance_create(window, &arena, &overlap));
    for (int step = 0; step < 5; step++) {
        const double length = 0.08 * step * step,
                     shift[] = {0.6 * length, -0.7 * length, 0.2 * length};
        ck_assert_double_eq_tol(dpp_set_covariance_at(overlap, shift),
                                overlap_by_counting(window, shift, 0), 0.007);
        ck_assert_double_eq_tol(dpp_set_covariance_mean(overlap, length),
                                overlap_by_counting(window, (double[3]){0}, length), 0.007);
    }
    cdpp_window_free(window);
    dpp_arena_free(&arena);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, waves_on_a_box, 1, 4);
    tcase_add_loop_test(tests, waves_on_polygons, 0, 4);
    tcase_add_test(tests, nodes_do_not_grow_with_the_vertices);
    tcase_add_loop_test(tests, the_set_covariance_is_the_share_that_stays_inside, 0, 4);
}
