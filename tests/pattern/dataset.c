/* What a dataset takes, drops and refuses, and the box that is estimated without a window. */
#include "harness/fits.h"
#include "harness/models.h"

static const double flawed[] = {0.1, 0.2, 0, 0.5, 1.5, 0.5, -0.0, 0.5, 1, 1, 0.1, 0.2, 0.3, -1};

START_TEST(bad_points_are_counted_and_named_or_dropped)
{
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data;
    ck_ok(cdpp_dataset_create(&data));
    ck_refused(cdpp_dataset_add(data, window, flawed, 7), CDPP_ERROR_OUTSIDE, "2 of 7 points");
    ck_assert(strstr(cdpp_last_error(), "point 3, at (1.5, 0.5)") &&
              strstr(cdpp_last_error(), "set outside to \"drop\""));
    ck_assert_uint_eq(cdpp_dataset_refused_point(data), 2);
    ck_ok(cdpp_dataset_set_outside(data, CDPP_POLICY_DROP));
    ck_refused(cdpp_dataset_add(data, window, flawed, 7), CDPP_ERROR_DUPLICATE, "repeats point 2");
    ck_assert(cdpp_dataset_refused_point(data) == 3 && cdpp_dataset_pattern_count(data) == 0);
    ck_assert_uint_eq(cdpp_dataset_dropped_outside(data), 0);
    ck_ok(cdpp_dataset_set_duplicates(data, CDPP_POLICY_DROP));
    ck_ok(cdpp_dataset_add(data, window, flawed, 7));
    ck_assert(cdpp_dataset_dropped_outside(data) == 2 &&
              cdpp_dataset_dropped_duplicates(data) == 2);
    ck_assert(cdpp_dataset_pattern_size(data, 0) == 3 &&
              cdpp_dataset_refused_point(data) == SIZE_MAX);
    ck_assert_mem_eq(cdpp_dataset_points(data, 0), ((double[]){0.1, 0.2, 0, 0.5, 1, 1}),
                     6 * sizeof(double));

    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
    ck_assert(has_warning(fit, CDPP_WARNING_DROPPED_POINTS));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

START_TEST(small_replicates_count_as_data)
{
    cdpp_window *window = unit_box(2), *line = unit_box(1);
    cdpp_dataset *data = spaced_patterns(window, 2, 0, 0, 1);
    ck_ok(cdpp_dataset_add(data, window, flawed, 1));
    ck_ok(cdpp_dataset_add(data, window, flawed, 2));
    ck_refused(cdpp_dataset_add(data, window, (double[]){0, 0, 0, NAN}, 2), CDPP_ERROR_ARGUMENT,
               "coordinate 2 of point 2");
    ck_refused(cdpp_dataset_add(data, line, NULL, 0), CDPP_ERROR_ARGUMENT, "dimension");
    cdpp_likelihood_fit *fit = fit_as(data, _i, CDPP_TREND_AUTO);
    ck_close(expected_count_of(fit), 0.75, 1e-4);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(line);
    cdpp_window_free(window);
}
END_TEST

START_TEST(an_estimated_box_is_unbiased_and_brings_a_warning)
{
    cdpp_dataset *data = spaced_in_box(2, 2000, 8, 0);
    cdpp_window *box;
    struct tally side = {0};
    for (size_t i = 0; i < 2000; i++) {
        ck_ok(cdpp_window_create_around(2, cdpp_dataset_points(data, i), 8, &box));
        tally_add(&side, window_side(box, 1));
        cdpp_window_free(box);
    }
    ck_mean(side, 1);
    cdpp_dataset_free(data);

    ck_refused(cdpp_window_create_around(2, (double[]){0, 3, 1, 3}, 2, &box), CDPP_ERROR_WINDOW,
               "axis 2");
    ck_refused(cdpp_window_create_around(2, flawed, 1, &box), CDPP_ERROR_WINDOW, "one point");
    ck_ok(cdpp_window_create_around(2, flawed, 3, &box));
    data = spaced_patterns(box, 1, 3, 0, 1);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
    ck_assert(has_warning(fit, CDPP_WARNING_ESTIMATED_WINDOW));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(box);
}
END_TEST

START_TEST(nearest_neighbours_are_the_nearest)
{
    cdpp_dataset *data = spaced_in_box(_i, 1, 200, 0);
    const double *points = cdpp_dataset_points(data, 0);
    double distances[200];
    ck_ok(cdpp_dataset_nearest_neighbours(data, 0, distances));
    for (size_t i = 0; i < 200; i++) {
        double least = INFINITY;
        for (size_t j = 0; j < 200; j++)
            least = j == i ? least
                           : fmin(least, squared_distance(points + _i * i, points + _i * j, _i));
        ck_close(distances[i], sqrt(least), 1e-14);
    }
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, bad_points_are_counted_and_named_or_dropped);
    tcase_add_loop_test(tests, small_replicates_count_as_data, CDPP_MODEL_AUTO,
                        CDPP_MODEL_RKHS + 1);
    tcase_add_test(tests, an_estimated_box_is_unbiased_and_brings_a_warning);
    tcase_add_loop_test(tests, nearest_neighbours_are_the_nearest, 1, 6);
}
