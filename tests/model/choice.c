/* What CDPP_MODEL_AUTO chooses, and when a fit warns. */
#include "harness/fits.h"
#include "harness/models.h"

#include "select/regularity.h"

#include <stdlib.h>

static void check_report(const cdpp_likelihood_fit *fit, const char *measure)
{
    const char *choice = cdpp_likelihood_fit_choice(fit);
    ck_assert(strstr(choice, cdpp_model_name(cdpp_likelihood_fit_model(fit))) == choice &&
              strstr(choice, measure));
    for (size_t i = 0; i < cdpp_likelihood_fit_candidate_count(fit); i++)
        ck_assert_int_eq(!!isnan(cdpp_likelihood_fit_candidate_score(fit, i)),
                         !!strstr(cdpp_likelihood_fit_candidate_note(fit, i), "skipped"));
}

static bool is_found(const cdpp_likelihood_fit *truth, size_t patterns, uint64_t seed)
{
    cdpp_dataset *data = draw(truth, patterns, seed);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
    check_report(fit, "penalised");
    ck_close(expected_count_of(fit), cdpp_likelihood_fit_mean_count(fit), 1e-3);
    ck_assert(!has_warning(fit, CDPP_WARNING_NO_REPULSION));
    bool found = cdpp_likelihood_fit_model(fit) == cdpp_likelihood_fit_model(truth) &&
                 cdpp_likelihood_fit_trend(fit) == cdpp_likelihood_fit_trend(truth) &&
                 cdpp_likelihood_fit_geometry(fit) == CDPP_GEOMETRY_NONE;
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    return found;
}

/* Chance misleads about one choice in ten. At that rate, more than five misses in 16 come once in
 * 300 times; a choice that is right half of the time has them nine times in ten. A brief run, as
 * under the sanitizers, tries only the first three. */
START_TEST(it_finds_the_kind_of_model_that_made_the_points)
{
    const size_t patterns = _i / 4 ? 5 : 1;
    const bool repels = _i % 2, slopes = _i / 2 % 2;
    struct process process = two_balls(2, (slopes ? 160.0 : 80) / (double)patterns, 0.9, 0, 2);
    if (!repels)
        process = (struct process){
            .spectrum.dimension = 2, .background = intensity_of(&process), .trend = process.trend};
    cdpp_likelihood_fit *truth = process_in(unit_box(2), slopes ? sloping(process, 1.8) : process);
    const bool brief = is_brief();
    int misses = 0;
    for (uint64_t seed = 1; seed <= (brief ? 3 : 16); seed++)
        misses += !is_found(truth, patterns, seed);
    ck_assert_int_le(misses, brief ? 2 : 5);
    cdpp_likelihood_fit_free(truth);
}
END_TEST

/* A regular pattern whose x is warped, which crowds it into two bands and stretches it between. */
static cdpp_dataset *banded_patterns(size_t count, uint64_t seed)
{
    cdpp_likelihood_fit *regular = family_in(unit_box(2), CDPP_FAMILY_BESSEL, 25, 0.11, 0);
    cdpp_dataset *plain = draw(regular, count, seed), *banded;
    ck_ok(cdpp_dataset_create(&banded));
    for (size_t l = 0; l < count; l++) {
        double points[200];
        size_t size = cdpp_dataset_pattern_size(plain, l);
        memcpy(points, cdpp_dataset_points(plain, l), 2 * size * sizeof(double));
        for (size_t i = 0; i < size; i++)
            points[2 * i] += 0.06 * sin(4 * DPP_PI * points[2 * i]);
        ck_ok(cdpp_dataset_add(banded, cdpp_dataset_window(plain, l), points, size));
    }
    cdpp_dataset_free(plain);
    cdpp_likelihood_fit_free(regular);
    return banded;
}

START_TEST(bands_are_taken_up_by_something_smooth)
{
    cdpp_dataset *train = banded_patterns(10, 1), *test = banded_patterns(50, 2);
    cdpp_likelihood_fit *fit = fit_as(train, CDPP_MODEL_AUTO, CDPP_TREND_AUTO),
                        *rival = fit_as(train, CDPP_MODEL_STATIONARY, CDPP_TREND_QUADRATIC);
    ck_assert_ptr_nonnull(strstr(cdpp_likelihood_fit_choice(fit), "smooth has the best"));
    ck_assert_double_gt(mean_score(fit, test), mean_score(rival, test) + 1);
    cdpp_likelihood_fit_free(rival);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(test);
    cdpp_dataset_free(train);
}
END_TEST

/* Points near the sites of a 5 x 5 lattice, the same in every pattern. */
static cdpp_dataset *planted_patterns(size_t count, uint64_t seed)
{
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data = spaced_patterns(window, 0, 0, 0, 1);
    cdpp_rng rng = dpp_rng_seeded(seed);
    for (size_t l = 0; l < count; l++) {
        double points[2 * 25];
        for (size_t i = 0; i < COUNT_OF(points); i++) {
            size_t site = i % 2 ? i / 10 : i / 2 % 5;
            points[i] = ((double)site + 0.2 + 0.6 * cdpp_rng_uniform(&rng)) / 5;
        }
        ck_ok(cdpp_dataset_add(data, window, points, 25));
    }
    cdpp_window_free(window);
    return data;
}

START_TEST(the_papers_model_wins_where_nothing_simpler_fits)
{
    cdpp_dataset *train = planted_patterns(24, 1), *test = planted_patterns(20, 2);
    cdpp_likelihood_fit *fit = fit_as(train, CDPP_MODEL_AUTO, CDPP_TREND_AUTO),
                        *rival = fit_as(train, CDPP_MODEL_STATIONARY, CDPP_TREND_QUADRATIC);
    check_report(fit, "held-out");
    ck_assert_int_eq(cdpp_likelihood_fit_model(fit), CDPP_MODEL_RKHS);
    ck_assert_double_gt(mean_score(fit, test), mean_score(rival, test) + 1);
    cdpp_likelihood_fit_free(rival);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(test);
    cdpp_dataset_free(train);
}
END_TEST

/* Points shaken about a 7 x 7 lattice, or about only five of its sites. */
static cdpp_dataset *shaken(size_t sites)
{
    double points[2 * 49];
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < 49; i++) {
        size_t site = 11 * (i % sites) % 49, row = site / 7;
        points[2 * i] = ((double)(site % 7) + 0.3 + 0.4 * cdpp_rng_uniform(&rng)) / 7;
        points[2 * i + 1] = ((double)row + 0.3 + 0.4 * cdpp_rng_uniform(&rng)) / 7;
    }
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data = spaced_patterns(window, 0, 0, 0, 1);
    ck_ok(cdpp_dataset_add(data, window, points, 49));
    cdpp_window_free(window);
    return data;
}

static void hear(void *user, cdpp_warning warning, const char *message)
{
    *(const char **)user = warning <= CDPP_WARNING_MOST_REPULSION ? message : NULL;
}

START_TEST(it_says_when_a_dpp_is_the_wrong_tool)
{
    const bool clustered = _i % 2;
    const char *heard = NULL;
    cdpp_dataset *data = shaken(clustered ? 5 : 49);
    cdpp_options options = options_for(_i / 2 ? CDPP_MODEL_STATIONARY : CDPP_MODEL_AUTO);
    ck_ok(cdpp_options_set_warning(&options, hear, &heard));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    ck_assert(has_warning(fit, CDPP_WARNING_NO_REPULSION) == clustered);
    ck_assert(has_warning(fit, CDPP_WARNING_MOST_REPULSION) == !clustered);
    ck_assert_pstr_eq(heard, cdpp_likelihood_fit_warning_message(fit, 0));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

static cdpp_dataset *one_pattern(const cdpp_window *window, const double *points, size_t count)
{
    cdpp_dataset *data;
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_set_duplicates(data, CDPP_POLICY_DROP));
    ck_ok(cdpp_dataset_add(data, window, points, count));
    return data;
}

/* A shaken hexagonal lattice with two bare discs, and one stray pair. */
START_TEST(bare_patches_do_not_hide_a_lattice)
{
    double points[2 * 12 * 14 + 2], *next = points;
    cdpp_rng rng = dpp_rng_seeded(1);
    for (int row = 0; row < 14; row++)
        for (int column = 0; column < 12; column++) {
            next[0] = (column + 0.5 * (row % 2) + 0.1 + 0.3 * cdpp_rng_uniform(&rng)) / 12;
            next[1] = (row + 0.35 + 0.3 * cdpp_rng_uniform(&rng)) / 14;
            if (hypot(next[0] - 0.3, next[1] - 0.3) > 0.17 &&
                hypot(next[0] - 0.7, next[1] - 0.75) > 0.17)
                next += 2;
        }
    *next++ = points[0] + 0.01;
    *next++ = points[1];
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data = one_pattern(window, points, (size_t)(next - points) / 2);
    cdpp_likelihood_fit *fit =
        fit_as(data, _i ? CDPP_MODEL_POISSON : CDPP_MODEL_STATIONARY, CDPP_TREND_NONE);
    ck_assert(has_warning(fit, CDPP_WARNING_MOST_REPULSION) == !_i);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

/* On a line, in a square, in a cube and in a strip half a spacing wide. Two scales at 2.5 standard
 * deviations err at most 1.2 times in 100, and then more than 5 in 100 come once in 700 times. */
START_TEST(the_most_repulsive_dpp_is_not_too_regular)
{
    const size_t d = _i < 3 ? _i + 1 : 2, trials = is_brief() ? 10 : 100;
    cdpp_likelihood_fit *truth = process_in(_i < 3 ? unit_box(d) : rectangle(0, 16, 0, 0.0625),
                                            two_balls(d, 64, 0.999, 0, 2));
    cdpp_dataset *data = draw(truth, trials, 1);
    int alarms = 0;
    for (size_t i = 0; i < trials; i++) {
        struct report report = {0};
        ck_ok(dpp_warn_of_regularity((struct patterns){dpp_dataset_patterns(data).items + i, 1},
                                     truth->model, &report));
        alarms += (int)report.warning_count;
    }
    ck_assert_int_le(alarms, 5);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(truth);
}
END_TEST

/* 2,500 points at a spacing of 1, rounded to a step that would make 0.5, 2 or 12 repeats of
 * independent ones, where the bar is 1.25. Those on a shaken lattice keep 0.6 apart. */
START_TEST(a_grid_is_called_coarse_only_where_it_could_mislead)
{
    const double step = (double[]){0.02, 0.04, 0.1}[_i % 3];
    const bool regular = _i / 3;
    double points[2 * 2500];
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        size_t site = i % 2 ? i / 100 : i / 2 % 50;
        double u = cdpp_rng_uniform(&rng);
        points[i] =
            fmin(step * round((regular ? (double)site + 0.3 + 0.4 * u : 50 * u) / step), 50);
    }
    cdpp_window *window = rectangle(0, 50, 0, 50);
    cdpp_dataset *data = one_pattern(window, points, 2500);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_NONE);
    bool coarse = false;
    for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(fit); i++)
        coarse |= strstr(cdpp_likelihood_fit_warning_message(fit, i), "feign") != NULL;
    ck_assert(coarse == (!regular && step > 0.03));
    ck_assert(has_warning(fit, CDPP_WARNING_ROUNDED) == (coarse || step > 0.05));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_finds_the_kind_of_model_that_made_the_points, 0, 8);
    tcase_add_loop_test(tests, bare_patches_do_not_hide_a_lattice, 0, 2);
    tcase_add_loop_test(tests, the_most_repulsive_dpp_is_not_too_regular, 0, 4);
    tcase_add_loop_test(tests, a_grid_is_called_coarse_only_where_it_could_mislead, 0, 6);
    tcase_add_test(tests, bands_are_taken_up_by_something_smooth);
    tcase_add_test(tests, the_papers_model_wins_where_nothing_simpler_fits);
    tcase_add_loop_test(tests, it_says_when_a_dpp_is_the_wrong_tool, 0, 4);
}
