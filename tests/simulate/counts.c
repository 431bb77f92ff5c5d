/* The mean and variance of the count, against what each model works out from its kernel. */
#include "harness/models.h"

#include "sampler/base_sampler.h"

static void check_method(const cdpp_likelihood_fit *fit, enum method method)
{
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct base_sampler *base = NULL;
    ck_ok(dpp_base_sampler_create(dpp_stationary_process(fit->model), fit->model->window,
                                  fit->model->window, &job, &base));
    ck_assert_int_eq(base->method, method);
    dpp_base_sampler_free(base);
}

static void check_counts(cdpp_likelihood_fit *fit, enum method method, size_t draws)
{
    if (cdpp_likelihood_fit_model(fit) != CDPP_MODEL_RKHS) /* which has one method */
        check_method(fit, method);
    cdpp_correlation_fit *correlation = NULL;
    double mean, variance;
    ck_ok(cdpp_correlation_fit_create(fit, 1, NULL, &correlation));
    ck_ok(cdpp_correlation_fit_expected_count(correlation, &mean));
    ck_ok(cdpp_correlation_fit_count_variance(correlation, &variance));

    cdpp_dataset *patterns = draw(fit, draws, 1);
    struct tally counts = {0}, deviations = {0};
    for (size_t i = 0; i < draws; i++) {
        tally_add(&counts, (double)cdpp_dataset_pattern_size(patterns, i));
        tally_add(&deviations, square((double)cdpp_dataset_pattern_size(patterns, i) - mean));
    }
    ck_mean(counts, mean);
    ck_mean(deviations, variance);
    cdpp_dataset_free(patterns);
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
}

/* A length of so many mean spacings, at an intensity of 12. */
static double spacings(double count, size_t dimension)
{
    return count * pow(12, -1 / (double)dimension);
}

START_TEST(smooth_families)
{
    check_counts(family_in(unit_box(_i), CDPP_FAMILY_GAUSS, 12, spacings(0.5, _i), 0), ON_TORUS,
                 1000);
    check_counts(family_in(unit_box(_i), CDPP_FAMILY_POWEREXP, 12, spacings(1.5, _i), 3), ON_TORUS,
                 600);
}
END_TEST

START_TEST(heavy_tailed_families)
{
    check_counts(family_in(unit_box(_i), CDPP_FAMILY_MATERN, 12, spacings(0.3, _i), 0.2), ON_TORUS,
                 500);
    check_counts(family_in(unit_box(_i), CDPP_FAMILY_CAUCHY, 12, spacings(0.3, _i), 0.5), ON_TORUS,
                 500);
}
END_TEST

START_TEST(most_of_a_spectrum_may_lie_beyond_the_last_shell)
{
    check_counts(family_in(unit_box(2), CDPP_FAMILY_MATERN, 12, 0.1, 0.01), ON_TORUS, 1000);
    check_counts(family_in(unit_box(2), CDPP_FAMILY_POWEREXP, 12, 1e8, 0.1), ON_TORUS, 1000);
}
END_TEST

/* The count's variance is then all from the border, and a torus would lose part of it. */
START_TEST(the_most_repulsive_process)
{
    check_counts(process_in(unit_box(_i), two_balls(_i, 12, 0.999, 0, 2)), IN_EIGENBASIS,
                 2000 / _i);
}
END_TEST

START_TEST(polygons)
{
    check_counts(family_in(holed_polygon(), CDPP_FAMILY_GAUSS, 20, 0.12, 0), ON_TORUS, 1000);
    check_counts(family_in(holed_polygon(), CDPP_FAMILY_BESSEL, 20, 0.12, 0), IN_EIGENBASIS, 1000);
}
END_TEST

START_TEST(backgrounds_and_trends)
{
    struct process poisson = {
        .spectrum = {.dimension = 2}, .background = 30, .trend = {.kind = CDPP_TREND_NONE}};
    check_counts(process_in(holed_polygon(), poisson), NO_INTERACTION, 4000);
    check_counts(process_in(unit_box(2), sloping(poisson, 3)), NO_INTERACTION, 4000);
    check_counts(process_in(unit_box(2), sloping(two_balls(2, 20, 0.7, 0.2, 2), 1)), IN_EIGENBASIS,
                 1000);
    check_counts(process_in(unit_box(2), sloping(two_balls(2, 30, 0.6, 0.3, 40), 1)), ON_TORUS,
                 1000);
}
END_TEST

/* Most of these draws select no eigenfunction, or one. */
START_TEST(windows_that_are_nearly_always_empty)
{
    check_counts(family_in(unit_box(2), CDPP_FAMILY_BESSEL, 0.3, 1, 0), IN_EIGENBASIS, 4000);
    check_counts(family_in(unit_box(1), CDPP_FAMILY_MATERN, 0.3, 0.1, 1), ON_TORUS, 4000);
    check_counts(papers_in(unit_box(2), 0.15, 3, false), IN_EIGENBASIS, 1000);
}
END_TEST

START_TEST(the_papers_model)
{
    check_counts(papers_in(unit_box(1), 0.03, 1e-3, false), IN_EIGENBASIS, 600);
    check_counts(papers_in(holed_polygon(), 0.15, 1e-3, true), IN_EIGENBASIS, 600);
    check_counts(papers_in(unit_box(5), 0.6, 1e-3, true), IN_EIGENBASIS, 200);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, smooth_families, 1, 4);
    tcase_add_loop_test(tests, heavy_tailed_families, 1, 4);
    tcase_add_test(tests, most_of_a_spectrum_may_lie_beyond_the_last_shell);
    tcase_add_loop_test(tests, the_most_repulsive_process, 1, 4);
    tcase_add_test(tests, polygons);
    tcase_add_test(tests, backgrounds_and_trends);
    tcase_add_test(tests, windows_that_are_nearly_always_empty);
    if (is_brief())
        return;
    tcase_add_test(tests, the_papers_model);
}
