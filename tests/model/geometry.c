/* Models that are seen through a map: their draws, and what a fit learns of them. */
#include "harness/fits.h"
#include "harness/maps.h"
#include "harness/models.h"

#include <stdlib.h>

static cdpp_likelihood_fit *mapped_in(cdpp_window *window, struct process process,
                                      cdpp_geometry kind, double size)
{
    process.map = random_map(kind, window, size, 3);
    return process_in(window, process);
}

/* The mean of q(X) / p(X) over draws from p is 1 only if they follow p, and q is a density. */
START_TEST(draws_follow_the_score)
{
    enum {
        DRAWS = 1500
    };
    cdpp_geometry kind = CDPP_GEOMETRY_LINEAR + _i % 3;
    struct process process = two_balls(2, 8, 0.6, 0.2, 2);
    cdpp_likelihood_fit *p = mapped_in(_i / 3 ? holed_polygon() : unit_box(2), process, kind, 0.4),
                        *q = mapped_in(_i / 3 ? holed_polygon() : unit_box(2), process, kind, 0.2);
    cdpp_dataset *data = draw(p, DRAWS, 1);
    static double under_p[DRAWS], under_q[DRAWS];
    ck_ok(cdpp_likelihood_fit_score(p, data, NULL, under_p, NULL));
    ck_ok(cdpp_likelihood_fit_score(q, data, NULL, under_q, NULL));
    struct tally ratio = {0}, count = {0}, gain = {0};
    for (size_t i = 0; i < DRAWS; i++) {
        tally_add(&ratio, exp(under_q[i] - under_p[i]));
        tally_add(&gain, under_p[i] - under_q[i]);
        tally_add(&count, (double)cdpp_dataset_pattern_size(data, i));
    }
    ck_mean(ratio, 1);
    ck_mean(count, expected_count_of(p));
    ck_assert_double_gt(mean_of(gain), 0);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(q);
    cdpp_likelihood_fit_free(p);
}
END_TEST

/* A map is continued tamely, so the intensity far away is of the order of that in the window. */
START_TEST(other_windows_are_never_refused)
{
    cdpp_likelihood_fit *fit =
        mapped_in(unit_box(2), two_balls(2, 20, 0.7, 0.2, 2), CDPP_GEOMETRY_LINEAR + _i % 3, 0.6);
    cdpp_window *other = _i / 3 ? rectangle(500, 502, -300, -299) : rectangle(0.5, 2.5, 0.5, 1.5);
    cdpp_dataset *data = draw_in(fit, other, 4, 1);
    ck_assert(isfinite(mean_score(fit, data)));
    ck_assert_double_eq_tol(log((double)cdpp_dataset_pattern_size(data, 0) / 40), 0, 1.5);
    cdpp_dataset_free(data);
    cdpp_window_free(other);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* At the limit of repulsion, the kink where a map is continued can put an eigenvalue past 1. */
START_TEST(a_window_around_the_most_repulsive_fit_is_scored)
{
    cdpp_likelihood_fit *fit = mapped_in(unit_box(2), two_balls(2, 40, 0.999, 0, 2),
                                         _i ? CDPP_GEOMETRY_SMOOTH : CDPP_GEOMETRY_CONFORMAL, 1.5);
    cdpp_window *around = rectangle(-1, 2, 0, 1);
    cdpp_dataset *data = draw_in(fit, around, 1, 1);
    double count = (double)cdpp_dataset_pattern_size(data, 0);
    ck_assert_double_gt(mean_score(fit, data), count * log(count / 3) - count);
    cdpp_dataset_free(data);
    cdpp_window_free(around);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* T shrinks the direction of 30 degrees by sqrt(2.4), and stretches the other as much. */
START_TEST(auto_finds_a_direction_and_says_so)
{
    cdpp_window *window = unit_box(2);
    struct process process = two_balls(2, 100, 0.95, 0, 2);
    double size = -log(2.4) / sqrt(2), angle = DPP_PI / 6;
    process.map = random_map(CDPP_GEOMETRY_LINEAR, window, 0, 1);
    ck_assert(dpp_map_set(&process.map, (double[]){size * cos(2 * angle), size * sin(2 * angle)}));
    cdpp_likelihood_fit *truth = process_in(window, process);
    cdpp_dataset *data = draw(truth, 4, 1);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
    const char *finding = cdpp_likelihood_fit_finding(fit);
    ck_assert_int_eq(cdpp_likelihood_fit_geometry(fit), CDPP_GEOMETRY_LINEAR);
    ck_assert(strstr(finding, "spacing is ") == finding && strstr(finding, " times wider along "));
    ck_assert_double_eq_tol(strtod(finding + strlen("spacing is "), NULL), 2.4, 0.4);
    ck_assert_double_eq_tol(strtod(strstr(finding, "along") + strlen("along"), NULL), 30, 6);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(truth);
}
END_TEST

START_TEST(auto_tells_tighter_packing_from_thinning)
{
    cdpp_window *window = unit_box(2);
    struct process process = two_balls(2, _i ? 150 : 80, 0.95, 0, 2);
    if (_i == 0) {
        process.map = random_map(CDPP_GEOMETRY_CONFORMAL, window, 0, 1);
        ck_assert(dpp_map_set(&process.map, (double[]){-0.6, 0}));
    }
    cdpp_likelihood_fit *truth = process_in(window, _i ? sloping(process, 1.7) : process);
    cdpp_dataset *data = draw(truth, 3, 1);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
    ck_assert_ptr_nonnull(
        strstr(cdpp_likelihood_fit_finding(fit),
               _i ? "denser toward the west" : "denser and more tightly packed toward the west"));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(truth);
}
END_TEST

START_TEST(turns_shifts_and_units_change_no_fit)
{
    const struct motion motions[] = {{.scale = 1, .shift = 1e6},
                                     {.scale = 1e-5},
                                     {.scale = 30, .shift = 7, .angle = 0.6, .as_polygon = true}};
    cdpp_options options = options_for(CDPP_MODEL_STATIONARY);
    options.geometry = _i / 3 ? CDPP_GEOMETRY_CONFORMAL : CDPP_GEOMETRY_LINEAR;
    cdpp_likelihood_fit *truth =
        mapped_in(unit_box(2), two_balls(2, 90, 0.8, 0.1, 2), options.geometry, 0.6);
    struct motion motion = motions[_i % 3];
    cdpp_dataset *data = draw(truth, 1, 1), *other = moved(data, motion);
    cdpp_likelihood_fit *here = fit_with(data, options), *there = fit_with(other, options);
    double point[] = {0.1, 0.7}, intensity = intensity_at(here, point);
    move_point(motion, 2, point);
    ck_assert_double_eq_tol(mean_score(there, other) +
                                2 * cdpp_likelihood_fit_mean_count(here) * log(motion.scale),
                            mean_score(here, data), 0.01);
    ck_close(intensity_at(there, point) * square(motion.scale), intensity, 0.01);
    cdpp_likelihood_fit_free(there);
    cdpp_likelihood_fit_free(here);
    cdpp_dataset_free(other);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(truth);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, other_windows_are_never_refused, 0, 6);
    tcase_add_loop_test(tests, a_window_around_the_most_repulsive_fit_is_scored, 0, 2);
    tcase_add_test(tests, auto_finds_a_direction_and_says_so);
    tcase_add_loop_test(tests, auto_tells_tighter_packing_from_thinning, 0, 2);
    if (is_brief())
        return;
    tcase_add_loop_test(tests, draws_follow_the_score, 0, 6);
    tcase_add_loop_test(tests, turns_shifts_and_units_change_no_fit, 0, 6);
}
