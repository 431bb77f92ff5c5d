/* A fit's estimates, against integrals of its pair correlation, closed forms and simulation. */
#include "harness/fits.h"
#include "harness/models.h"

static struct named_estimate row_named(const cdpp_likelihood_fit *fit, const char *name)
{
    const cdpp_estimates *estimates = cdpp_likelihood_fit_estimates(fit);
    size_t i = cdpp_estimates_find(estimates, name);
    ck_assert_str_eq(cdpp_estimates_name(estimates, i), name);
    return (struct named_estimate){
        name, cdpp_estimates_value(estimates, i), cdpp_estimates_standard_error(estimates, i),
        cdpp_estimates_lower(estimates, i), cdpp_estimates_upper(estimates, i)};
}

START_TEST(strength_is_the_integral_of_one_less_g)
{
    size_t d = 1 + _i / 5;
    double sum = 0, step = 0.002;
    cdpp_likelihood_fit *fit = family_in(unit_box(d), _i % 5, 0.01, 0.4, 3);
    for (int i = 0; i < 2000; i++) {
        double r = (i + 0.5) * step;
        sum += (1 - fit->model->operations->stationary->pair_correlation(fit->model, r)) *
               sphere_area(d, r) * step;
    }
    ck_close(estimate_of(fit, "strength"), 0.01 * sum, 1e-3);
    ck_close(unit_ball_volume(d) * pow(estimate_of(fit, "radius"), d), sum, 1e-3);
    ck_assert_double_nan(row_named(fit, "intensity").standard_error);
    ck_assert_double_nan(cdpp_likelihood_fit_log_likelihood(fit));
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* What spatstat 3.0's repul integrates, from its own pcfmodel, taken out to a distance of 0.5. */
START_TEST(strength_is_spatstats_repul)
{
    static const double alphas[] = {0.04, 0.015, 0.06, 0.04, 0.12}, shapes[] = {0, 2, 2, 2, 3},
                        repuls[] = {0.25132741, 0.22619467, 0.22619467, 0.33508395, 0.31987304};
    cdpp_likelihood_fit *fit = family_in(unit_box(2), _i, 100, alphas[_i], shapes[_i]);
    ck_close(estimate_of(fit, "strength"), repuls[_i], 1e-4);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* s is 0.5 + 0.1 out to volume 1 and 0.1 out to 3, and p = exp(-x) on the unit square. */
START_TEST(a_trend_weakens_the_typical_point_and_keeps_the_radius)
{
    cdpp_likelihood_fit *fit = process_in(unit_box(2), sloping(two_balls(2, 50, 0.5, 0.3, 3), 1));
    struct report *report = &fit->report;
    ck_ok(fit->model->operations->estimates(fit->model, &report->arena, &report->estimates));
    double peak_strength = 0.36 + 2 * 0.01, first = 1 - exp(-1), second = (1 - exp(-2)) / 2;
    ck_close(estimate_of(fit, "intensity"), 50 * first, 1e-6);
    ck_close(estimate_of(fit, "strength"), peak_strength * second / first, 1e-6);
    ck_close(estimate_of(fit, "radius"), sqrt(peak_strength / 50 / DPP_PI), 1e-9);
    ck_assert_double_eq(estimate_of(fit, "x"), -1);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(a_poisson_fit_has_the_textbook_figures)
{
    cdpp_dataset *data = spaced_in_box(2, 4, 25, 0);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_NONE);
    struct named_estimate intensity = row_named(fit, "intensity");
    ck_close(intensity.standard_error, 2.5, 1e-12);
    ck_close(intensity.upper, 25 * exp(0.196), 1e-5);
    ck_assert(estimate_of(fit, "strength") == 0 && estimate_of(fit, "radius") == 0);
    ck_close(cdpp_likelihood_fit_log_likelihood(fit), 100 * log(25) - 100, 1e-12);
    ck_assert_double_eq(cdpp_likelihood_fit_df(fit), 1);
    cdpp_likelihood_fit_free(fit);

    fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_LINEAR);
    ck_close(row_named(fit, "y").standard_error, sqrt(12.0 / 100), 0.03);
    ck_close(cdpp_likelihood_fit_log_likelihood(fit), 4 * mean_score(fit, data), 1e-9);
    ck_assert_double_eq(cdpp_likelihood_fit_df(fit), 3);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* The spread of Poisson regression's estimates over draws from the fit is what its errors claim. */
START_TEST(standard_errors_allow_for_repulsion)
{
    enum {
        DRAWS = 400 /* which give a standard deviation to 4% */
    };
    cdpp_likelihood_fit *truth =
        process_in(_i ? holed_polygon() : unit_box(2), sloping(two_balls(2, 70, 0.9, 0.1, 2), 0.3));
    cdpp_dataset *data = draw(truth, 1, 1);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_STATIONARY, CDPP_TREND_LINEAR);
    cdpp_dataset *draws = draw(fit, DRAWS, 2);
    const char *names[] = {"intensity", "x", "y"};
    struct tally tallies[3] = {{0}};
    for (size_t i = 0; i < DRAWS; i++) {
        cdpp_dataset *one;
        ck_ok(cdpp_dataset_create(&one));
        ck_ok(cdpp_dataset_add(one, cdpp_likelihood_fit_window(fit), cdpp_dataset_points(draws, i),
                               cdpp_dataset_pattern_size(draws, i)));
        cdpp_likelihood_fit *regression = fit_as(one, CDPP_MODEL_POISSON, CDPP_TREND_LINEAR);
        for (size_t j = 0; j < 3; j++)
            tally_add(&tallies[j], estimate_of(regression, names[j]));
        cdpp_likelihood_fit_free(regression);
        cdpp_dataset_free(one);
    }
    ck_assert_double_gt(estimate_of(fit, "strength"), 0.5);
    for (size_t j = 0; j < 3; j++)
        ck_close(row_named(fit, names[j]).standard_error, error_of(tallies[j]) * sqrt(DRAWS), 0.15);
    ck_assert_double_nan(row_named(fit, "strength").lower);
    ck_assert_double_eq_tol(cdpp_likelihood_fit_log_likelihood(fit), mean_score(fit, data), 0.15);
    ck_assert(cdpp_likelihood_fit_df(fit) >= 3 && cdpp_likelihood_fit_df(fit) < 7);
    cdpp_dataset_free(draws);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(truth);
}
END_TEST

START_TEST(the_papers_model_gives_its_strength_by_its_eigenvalues)
{
    cdpp_dataset *data = spaced_in_box(2, 4, 12, 0.1);
    cdpp_likelihood_fit *fit = fit_with(data, paper_options(0.2, 0.01));
    cdpp_correlation_fit *correlation = correlation_of(fit);
    double eigenvalues[256], sum = 0, squares = 0;
    size_t count;
    ck_ok(cdpp_correlation_fit_eigenvalues(correlation, eigenvalues, 256, &count));
    for (size_t j = 0; j < count; j++) {
        sum += eigenvalues[j];
        squares += square(eigenvalues[j]);
    }
    ck_close(estimate_of(fit, "strength"), squares / sum, 1e-9);
    ck_close(cdpp_likelihood_fit_log_likelihood(fit), 4 * mean_score(fit, data), 1e-12);
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(estimates_are_saved)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 30, 0.08);
    cdpp_options options = options_for(CDPP_MODEL_STATIONARY);
    options.trend = CDPP_TREND_LINEAR;
    options.geometry = CDPP_GEOMETRY_LINEAR;
    cdpp_likelihood_fit *fit = fit_with(data, options), *loaded;
    unsigned char bytes[8192];
    ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes, sizeof bytes));
    ck_ok(
        cdpp_likelihood_fit_load_bytes(bytes, cdpp_likelihood_fit_saved_size(fit), NULL, &loaded));
    const char *names[] = {"intensity",        "strength",  "radius", "anisotropy_ratio",
                           "anisotropy_angle", "intercept", "x",      "y"};
    ck_assert_uint_eq(cdpp_estimates_count(cdpp_likelihood_fit_estimates(loaded)), COUNT_OF(names));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct named_estimate before = row_named(fit, names[i]),
                              after = row_named(loaded, names[i]);
        ck_assert_mem_eq(&before, &after, sizeof before);
    }
    ck_assert_double_eq(cdpp_likelihood_fit_log_likelihood(loaded),
                        cdpp_likelihood_fit_log_likelihood(fit));
    ck_assert_double_eq(cdpp_likelihood_fit_df(loaded), cdpp_likelihood_fit_df(fit));
    cdpp_likelihood_fit_free(loaded);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

static void add_halves(cdpp_options *options, const char *name, size_t axis, double upper_value,
                       bool as_offset)
{
    cdpp_raster *raster;
    ck_ok(cdpp_raster_create(2, (double[]){0, 0}, (double[]){1, 1}, (size_t[]){2 - axis, 1 + axis},
                             (double[]){0, upper_value}, &raster));
    ck_ok(
        (as_offset ? cdpp_options_add_offset : cdpp_options_add_covariate)(options, name, raster));
    cdpp_raster_free(raster);
}

/* With n and m points to the left and the right, the coefficients are log 2n and log (m / n), less
 * the log of the offset's mean, and their covariance is -1 / n. */
START_TEST(an_indicator_beside_an_offset_has_the_textbook_covariance)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 60, 0);
    double left = 0, right = 0;
    for (size_t i = 0; i < 60; i++)
        *(cdpp_dataset_points(data, 0)[2 * i] < 0.5 ? &left : &right) += 1;
    cdpp_options *options;
    cdpp_likelihood_fit *fitted, *fit;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_model(options, CDPP_MODEL_POISSON));
    add_halves(options, "exposure", 1, log(3), true);
    add_halves(options, "right", 0, 1, false);
    ck_ok(cdpp_likelihood_fit_create(data, options, &fitted));
    unsigned char bytes[4096];
    ck_ok(cdpp_likelihood_fit_save_bytes(fitted, bytes, sizeof bytes));
    ck_ok(
        cdpp_likelihood_fit_load_bytes(bytes, cdpp_likelihood_fit_saved_size(fitted), NULL, &fit));

    const cdpp_estimates *table = cdpp_likelihood_fit_estimates(fit);
    size_t intercept = cdpp_estimates_find(table, "intercept");
    ck_close(estimate_of(fit, "intercept"), log(2 * left) - log(2), 1e-5);
    ck_assert_double_eq_tol(estimate_of(fit, "right"), log(right / left), 1e-5);
    ck_assert(estimate_of(fit, "exposure") == 1 && row_named(fit, "exposure").standard_error == 0);
    ck_close(-cdpp_estimates_covariance(table, intercept, intercept + 2), 1 / left, 1e-5);
    ck_close(-cdpp_estimates_covariance(table, intercept + 2, intercept), 1 / left, 1e-5);
    ck_close(cdpp_estimates_covariance(table, intercept + 2, intercept + 2), 1 / left + 1 / right,
             1e-5);
    ck_assert_double_nan(cdpp_estimates_covariance(table, 0, intercept));
    ck_assert_double_nan(cdpp_estimates_covariance(table, intercept, intercept + 3));
    ck_assert_double_eq(cdpp_likelihood_fit_df(fit), 2);
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(fitted);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, strength_is_the_integral_of_one_less_g, 0, 15);
    tcase_add_loop_test(tests, strength_is_spatstats_repul, 0, 5);
    tcase_add_test(tests, a_trend_weakens_the_typical_point_and_keeps_the_radius);
    tcase_add_test(tests, a_poisson_fit_has_the_textbook_figures);
    tcase_add_test(tests, the_papers_model_gives_its_strength_by_its_eigenvalues);
    tcase_add_test(tests, estimates_are_saved);
    tcase_add_test(tests, an_indicator_beside_an_offset_has_the_textbook_covariance);
    if (is_brief())
        return;
    tcase_add_loop_test(tests, standard_errors_allow_for_repulsion, 0, 2);
}
