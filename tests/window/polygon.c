/* Making polygons, and asking them about points. */
#include "harness/fits.h"
#include "harness/models.h"

#include "window/polygon.h"

static cdpp_window *polygon_of(const double *vertices, const size_t *sizes, size_t rings)
{
    cdpp_window *window;
    ck_ok(cdpp_window_create_polygon(vertices, sizes, rings, &window));
    return window;
}

static int holds(const cdpp_window *window, double x, double y)
{
    int inside = -1;
    ck_ok(cdpp_window_contains(window, (double[]){x, y}, 1, &inside));
    return inside;
}

/* A lake with an island in it, and a second part. The rings come in no order, wind either way,
 * repeat vertices, and may be closed. */
START_TEST(rings_may_be_written_in_any_way)
{
    const double vertices[] = {2,  2,  8,  2,  8,  8,  2,  8,  2,  2, /* the lake */
                               0,  0,  0,  10, 0,  10, 10, 10, 10, 0, /* the land */
                               4,  4,  6,  4,  5,  6,                 /* the island */
                               10, 10, 12, 10, 12, 11, 10, 10};
    cdpp_window *window = polygon_of(vertices, (size_t[]){5, 5, 3, 4}, 4);
    const double areas[] = {-36, 100, 2, 1};
    ck_close(cdpp_window_volume(window), 67, 1e-14);
    ck_assert(cdpp_window_ring_count(window) == 4 && cdpp_window_ring_size(window, 0) == 4);
    for (size_t ring = 0; ring < 4; ring++)
        ck_close(dpp_ring_area(window->polygon->rings, ring), areas[ring], 1e-14);
    ck_assert(holds(window, 1, 1) && holds(window, 5, 5) && holds(window, 11.5, 10.2));
    ck_assert(!holds(window, 3, 3) && !holds(window, 11, 5) && !holds(window, -1e300, 2));
    ck_assert(cdpp_window_upper(window)[0] == 12 && cdpp_window_lower(window)[1] == 0);
    ck_close(dpp_window_depth(window, (double[]){1.5, 5}), 0.5, 1e-14);
    cdpp_window_free(window);
}
END_TEST

START_TEST(the_border_is_inside_to_rounding)
{
    const double x = 582518.4, y = 4676543.2, vertices[] = {x, y, x + 700.1, y + 300.7, x, y + 900};
    cdpp_window *window = polygon_of(vertices, (size_t[]){3}, 1);
    for (int i = 0; i <= 1000; i++) {
        ck_assert(holds(window, x + 0.7001 * i, y + 0.3007 * i));
        ck_assert(!holds(window, x + 0.7001 * i, y + 0.3007 * i - 1e-4));
    }
    cdpp_window_free(window);
}
END_TEST

static const struct {
    double vertices[16];
    size_t sizes[2], rings;
    const char *words;
} faults[] = {
    {{0, 0, 1, 1, 1, 0, 0, 1}, {4}, 1, "crosses itself at (0.5, 0.5)"},
    {{0, 0, 1, 1, 3, 3, 3, -1, 1, 1, 0, 2}, {6}, 1, "crosses itself"},
    {{0, 0, 2, 0, 2, 2, 0, 2, 1, 1, 3, 1, 3, 3, 1, 3}, {4, 4}, 2, "crosses ring"},
    {{0, 0, 1, 1, 2, 2}, {3}, 1, "no area"},
    {{0, 0, 1, 0, 2, 0}, {3}, 1, "no area"},
    {{0, 0, 1, 1, 1, 1, 0, 0}, {4}, 1, "2 distinct vertices"},
    {{0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1}, {3, 3}, 2, "no area"},
    {{0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1}, {6}, 1, "ring 1 of the window is traced twice"},
    {{0, 0, 1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0, 1}, {4, 3}, 2, "traces ring 1 again from (1, 0)"},
    {{0, 0, 1e200, 0, 0, 1e200}, {3}, 1, "change the units"},
    {{0}, {0}, 0, "no ring"},
};

START_TEST(a_bad_polygon_is_refused_by_name)
{
    cdpp_window *window;
    ck_refused(cdpp_window_create_polygon(faults[_i].vertices, faults[_i].sizes, faults[_i].rings,
                                          &window),
               CDPP_ERROR_WINDOW, faults[_i].words);
    ck_assert_ptr_null(window);
}
END_TEST

/* A neighbour, a notch, and a corner that is cut off. */
START_TEST(rings_may_share_an_edge)
{
    const double second[][6] = {{4, 0, 6, 0, 4, 4}, {0, 0, 4, 0, 2, 1}, {0, 0, 2, 0, 0, 2}};
    const double areas[] = {20, 14, 14};
    double vertices[14] = {0, 0, 4, 0, 4, 4, 0, 4};
    memcpy(vertices + 8, second[_i], sizeof *second);
    cdpp_window *window = polygon_of(vertices, (size_t[]){4, 3}, 2);
    ck_close(cdpp_window_volume(window), areas[_i], 1e-14);
    cdpp_window_free(window);
}
END_TEST

static bool slowly_encloses(const double *vertices, size_t count, const double *point)
{
    double angle = 0;
    for (size_t i = 0; i < count; i++) {
        const double *a = vertices + 2 * i, *b = vertices + 2 * ((i + 1) % count);
        angle += remainder(atan2(b[1] - point[1], b[0] - point[0]) -
                               atan2(a[1] - point[1], a[0] - point[0]),
                           2 * DPP_PI);
    }
    return fabs(angle) > 1;
}

START_TEST(jagged_stars_agree_with_the_winding_number)
{
    cdpp_window *window = coastline(10 << _i, 0.5);
    const double *vertices = cdpp_window_ring(window, 0);
    cdpp_rng rng = dpp_rng_seeded(_i);
    struct tally left = {0};
    cdpp_window *part;
    for (int i = 0; i < 400; i++) {
        double point[] = {cdpp_rng_uniform(&rng), cdpp_rng_uniform(&rng)};
        ck_assert_int_eq(holds(window, point[0], point[1]),
                         slowly_encloses(vertices, 10 << _i, point));
        dpp_window_draw(window, &rng, point);
        ck_assert(slowly_encloses(vertices, 10 << _i, point));
        tally_add(&left, point[0] < 0.45);
    }
    ck_ok(dpp_window_clip(window, (double[]){-1, -1}, (double[]){0.45, 2}, &part));
    ck_mean(left, part->volume / window->volume);
    cdpp_window_free(part);
    cdpp_window_free(window);
}
END_TEST

/* The likelihood in a strip does not depend on its direction. */
START_TEST(a_long_thin_shape_is_fitted)
{
    const double bent[] = {0, 0, 20, 0, 40, 1, 40, 1.3, 20, 0.3, 0, 0.3};
    cdpp_window *window = polygon_of(bent, (size_t[]){6}, 1);
    cdpp_dataset *data = spaced_patterns(window, 1, 60, 0.35, 1),
                 *turned = moved(data, (struct motion){.scale = 1, .shift = 4e6, .angle = 0.8});
    cdpp_likelihood_fit *fit = fit_as(turned, CDPP_MODEL_AUTO, CDPP_TREND_NONE);
    ck_assert_int_eq(cdpp_likelihood_fit_model(fit), CDPP_MODEL_STATIONARY);
    ck_close(expected_count_of(fit), 60, 1e-3);
    ck_assert_double_eq_tol(mean_score(fit, data), mean_score(fit, turned), 0.02);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(turned);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

START_TEST(a_coastline_is_fitted_by_both_models)
{
    cdpp_window *window = coastline(5000, 0.02);
    cdpp_dataset *data = spaced_patterns(window, 1, 50, 0.07, 1);
    cdpp_likelihood_fit *fit =
        fit_as(data, _i ? CDPP_MODEL_RKHS : CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
    ck_close(expected_count_of(fit), 50, 1e-3);
    ck_assert_double_gt(mean_score(fit, data), 50 * log(50 / window->volume) - 50 + 5);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, rings_may_be_written_in_any_way);
    tcase_add_loop_test(tests, rings_may_share_an_edge, 0, 3);
    tcase_add_test(tests, the_border_is_inside_to_rounding);
    tcase_add_loop_test(tests, a_bad_polygon_is_refused_by_name, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, jagged_stars_agree_with_the_winding_number, 0, 7);
    tcase_add_test(tests, a_long_thin_shape_is_fitted);
    tcase_add_loop_test(tests, a_coastline_is_fitted_by_both_models, 0, 2);
}
