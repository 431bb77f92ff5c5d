/* Where the points lie, their units, and how the window is written change no fit. */
#include "harness/fits.h"
#include "harness/models.h"

enum {
    COUNT = 30
};

static cdpp_options options_of(int kind, double unit)
{
    cdpp_options options = kind == 0
                               ? paper_options(0.15 * unit, 0.01)
                               : options_for(kind == 1 ? CDPP_MODEL_RKHS : CDPP_MODEL_STATIONARY);
    options.trend = kind == 3 ? CDPP_TREND_QUADRATIC : CDPP_TREND_AUTO;
    return options;
}

static void compare(const cdpp_dataset *data, int kind, struct motion motion, double tolerance)
{
    cdpp_dataset *other = moved(data, motion);
    cdpp_likelihood_fit *here = fit_with(data, options_of(kind, 1)),
                        *there = fit_with(other, options_of(kind, motion.scale));
    double point[] = {0.1, 0.7}, intensity = intensity_at(here, point);
    move_point(motion, 2, point);
    ck_assert_double_eq_tol(mean_score(there, other) + 2 * COUNT * log(motion.scale),
                            mean_score(here, data), tolerance);
    ck_close(intensity_at(there, point) * square(motion.scale), intensity, tolerance);
    if (kind == 0)
        ck_assert_double_eq_tol(cdpp_likelihood_fit_objective(there),
                                cdpp_likelihood_fit_objective(here), tolerance);
    cdpp_likelihood_fit_free(there);
    cdpp_likelihood_fit_free(here);
    cdpp_dataset_free(other);
}

START_TEST(shifts_and_units_change_nothing)
{
    cdpp_window *window = _i / 4 ? holed_polygon() : unit_box(2);
    cdpp_dataset *data = spaced_patterns(window, 1, COUNT, 0.1, 1);
    compare(data, _i % 4, (struct motion){.scale = 1, .shift = 1e6}, 0.002);
    compare(data, _i % 4, (struct motion){.scale = _i % 2 ? 1e6 : 1e-6}, 0.002);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

START_TEST(a_square_may_be_a_polygon_and_turn)
{
    cdpp_dataset *data = spaced_in_box(2, 1, COUNT, 0.1);
    compare(data, _i, (struct motion){.scale = 1, .as_polygon = true}, 0.02);
    compare(data, _i, (struct motion){.scale = 1, .angle = 0.6, .as_polygon = true}, 0.02);
    cdpp_dataset_free(data);
}
END_TEST

/* A turned square is found to be a box. One with a nick in it takes the path of any polygon. */
START_TEST(a_polygon_scores_as_the_box_that_it_nearly_is)
{
    const double nicked[] = {0, 0, 1, 0, 1, 1, 0.001, 1, 0, 0.999};
    cdpp_likelihood_fit *fit = _i ? family_in(unit_box(2), CDPP_FAMILY_BESSEL, 100, 0.055, 0)
                                  : family_in(unit_box(2), CDPP_FAMILY_GAUSS, 100, 0.05, 0);
    cdpp_window *window;
    cdpp_dataset *data = draw(fit, 1, 1), *same;
    ck_ok(cdpp_window_create_polygon(nicked, (size_t[]){5}, 1, &window));
    ck_ok(cdpp_dataset_create(&same));
    ck_ok(cdpp_dataset_add(same, window, cdpp_dataset_points(data, 0),
                           cdpp_dataset_pattern_size(data, 0)));
    cdpp_dataset *turned = moved(same, (struct motion){.scale = 1, .shift = 5e5, .angle = 0.6});
    ck_assert_double_eq_tol(mean_score(fit, turned), mean_score(fit, data), 0.02);
    cdpp_dataset_free(turned);
    cdpp_dataset_free(same);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, shifts_and_units_change_nothing, 0, 8);
    tcase_add_loop_test(tests, a_square_may_be_a_polygon_and_turn, 0, 4);
    tcase_add_loop_test(tests, a_polygon_scores_as_the_box_that_it_nearly_is, 0, 2);
}
