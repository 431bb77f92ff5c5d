/* Covariates as rasters. */
#include "regress.h"

static const double zeros[] = {0, 0, 0}, ones[] = {1, 1, 1};

/* Over the unit box, with that many cells along x and one along any other axis. */
static void add_strips(cdpp_options *options, const char *name, size_t dimension, size_t count,
                       const double *cells)
{
    cdpp_raster *raster;
    ck_ok(cdpp_raster_create(dimension, zeros, ones, (size_t[]){count, 1, 1}, cells, &raster));
    ck_ok(cdpp_options_add_covariate(options, name, raster));
    cdpp_raster_free(raster);
}

static cdpp_options *poisson_options(void)
{
    cdpp_options *options;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_model(options, CDPP_MODEL_POISSON));
    return options;
}

static cdpp_window *triangle(void)
{
    cdpp_window *window;
    ck_ok(cdpp_window_create_polygon((double[]){0, 0, 1, 0, 0, 1}, (size_t[]){3}, 1, &window));
    return window;
}

START_TEST(x_runs_fastest_from_the_lower_corner)
{
    cdpp_raster *raster;
    double values[4];
    ck_ok(cdpp_raster_create(2, zeros, (double[]){3, 2}, (size_t[]){3, 2},
                             (double[]){1, 2, 3, 4, NAN, 6}, &raster));
    ck_ok(cdpp_raster_evaluate(raster, (double[]){1, 0, 0.5, 1.5, 3, 2, 1.5, 1.5}, 4, values));
    ck_assert(values[0] == 2 && values[1] == 4 && values[2] == 6);
    ck_assert(isnan(values[3]));
    ck_refused(cdpp_raster_evaluate(raster, (double[]){4, 1}, 1, values), CDPP_ERROR_OUTSIDE,
               "beyond");
    cdpp_raster_free(raster);
}
END_TEST

/* Tenths have no exact double, and so many of these borders round to just below themselves. */
START_TEST(a_border_is_in_the_upper_cell_at_any_origin)
{
    const double origin = (double[]){0, 0.1, -7.3, 5432109.8}[_i];
    double cells[50];
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        cells[i] = (double)i;
    cdpp_raster *raster;
    ck_ok(cdpp_raster_create(1, &origin, (double[]){origin + 5}, (size_t[]){COUNT_OF(cells)}, cells,
                             &raster));
    for (size_t i = 1; i < COUNT_OF(cells); i++) {
        double border = origin + (double)i / 10, values[3];
        double points[] = {border, nextafter(border, -INFINITY), border - 1e-6};
        ck_ok(cdpp_raster_evaluate(raster, points, 3, values));
        ck_assert_double_eq(values[0], cells[i]);
        ck_assert_double_eq(values[1], cells[i]);
        ck_assert_double_eq(values[2], cells[i - 1]);
    }
    cdpp_raster_free(raster);
}
END_TEST

/* A factor's coefficient is the log ratio of two densities. */
START_TEST(a_factor_has_its_closed_form_and_opens_anywhere)
{
    static const char name[] = "h\xc3\xb6he \"m\"";
    cdpp_window *window = _i < 3 ? unit_box((size_t)_i + 1) : triangle();
    size_t d = window->dimension;
    cdpp_dataset *data = spaced_patterns(window, 1, 90, 0, 1);
    cdpp_options *options = poisson_options();
    cdpp_likelihood_fit *fit;
    add_strips(options, name, d, 3, (double[]){1, 0, 0});
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));
    cdpp_options_free(options);
    fit = reloaded(fit);

    double b[2], inside = 0, volume = _i < 3 ? 1.0 / 3 : 5.0 / 18;
    for (size_t i = 0; i < 90; i++)
        inside += cdpp_dataset_points(data, 0)[i * d] < 1.0 / 3;
    ck_ok(cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_TREND, b, 2));
    ck_assert_double_eq_tol(b[0], log((90 - inside) / (window->volume - volume)), 1e-5);
    ck_assert_double_eq_tol(b[0] + b[1], log(inside / volume), 1e-5);
    ck_assert_str_eq(cdpp_likelihood_fit_trend_term(fit, 1), name);
    ck_assert_ptr_null(cdpp_likelihood_fit_trend_term(fit, 2));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

/* Rasters that are given at loading replace the saved ones only under the same names. */
START_TEST(a_saved_model_takes_other_rasters_of_its_covariates)
{
    cdpp_window *window = unit_box(1);
    cdpp_dataset *data = spaced_patterns(window, 1, 90, 0, 1);
    cdpp_options *options = poisson_options(), *others = poisson_options();
    cdpp_likelihood_fit *fit, *loaded;
    cdpp_correlation_fit *correlation;
    add_strips(options, "wet", 1, 3, (double[]){1, 0, 0});
    add_strips(others, _i ? "wet" : "dry", 1, 1, (double[]){5});
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));
    unsigned char bytes[4096];
    ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes, sizeof bytes));
    ck_ok(cdpp_likelihood_fit_load_bytes(bytes, cdpp_likelihood_fit_saved_size(fit), others,
                                         &loaded));
    cdpp_options_free(others);

    double b[2], intensity;
    ck_ok(cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_TREND, b, 2));
    ck_ok(cdpp_correlation_fit_create(loaded, 1, NULL, &correlation));
    ck_ok(cdpp_correlation_fit_intensity(correlation, (double[]){0.5}, 1, &intensity));
    ck_assert_double_eq_tol(log(intensity), b[0] + (_i ? 5 * b[1] : 0), 1e-9);
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(loaded);
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

/* A height and its square, on three strips, fit each strip's count. The square's coefficient is
 * then half the second difference of their logarithms, however high the ground. */
START_TEST(nearly_collinear_covariates_are_not_shrunk)
{
    const double z = (double[]){0, 30, 250}[_i];
    cdpp_window *window = unit_box(1);
    const double counts[] = {20, 50, 30};
    double points[100];
    for (size_t strip = 0, n = 0; strip < 3; strip++)
        for (size_t i = 0; i < (size_t)counts[strip]; i++)
            points[n++] = ((double)strip + ((double)i + 0.5) / counts[strip]) / 3;
    cdpp_dataset *data;
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_add(data, window, points, COUNT_OF(points)));
    cdpp_options *options = poisson_options();
    add_strips(options, "height", 1, 3, (double[]){z - 1, z, z + 1});
    add_strips(options, "square", 1, 3, (double[]){square(z - 1), square(z), square(z + 1)});
    cdpp_likelihood_fit *fit;
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));

    const cdpp_estimates *estimates = cdpp_likelihood_fit_estimates(fit);
    size_t row = cdpp_estimates_find(estimates, "square");
    ck_assert_double_eq_tol(cdpp_estimates_value(estimates, row),
                            log(counts[0] * counts[2] / square(counts[1])) / 2, 1e-4);
    ck_assert_double_eq_tol(cdpp_estimates_standard_error(estimates, row),
                            sqrt(1 / counts[0] + 4 / counts[1] + 1 / counts[2]) / 2, 1e-4);
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

START_TEST(unusable_covariates_are_named)
{
    static const struct {
        size_t dimension;
        double cells[4], width;
        const char *message;
    } cases[] = {{2, {1, 5, NAN, 2}, 1, "\"b\" has no value in part of the window"},
                 {2, {1, 5, 3, 2}, 1.1, "\"a\" does not cover the window"},
                 {2, {7, 7, 7, 7}, 1, "\"b\" is constant"},
                 {2, {0, 1, 1, 0}, 1, "\"b\" is collinear with \"a\""},
                 {1, {1, 5, 3, 2}, 1, "\"b\" has 1 dimension,"}};
    cdpp_window *window = rectangle(0, cases[_i].width, 0, 1);
    cdpp_dataset *data = spaced_patterns(window, 1, 40, 0, 1);
    cdpp_options *options = poisson_options();
    cdpp_likelihood_fit *fit;
    add_strips(options, "a", 2, 4, (double[]){1, 0, 0, 1});
    add_strips(options, "b", cases[_i].dimension, 4, cases[_i].cells);
    ck_refused(cdpp_likelihood_fit_create(data, options, &fit), CDPP_ERROR_DATA, cases[_i].message);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

START_TEST(a_masked_raster_serves_its_window_and_no_other)
{
    cdpp_window *window = rectangle(0, 0.55, 0, 1),
                *others[] = {unit_box(2), rectangle(-1, 0, 0, 1)};
    cdpp_dataset *data = spaced_patterns(window, 1, 60, 0, 1);
    cdpp_options *options = poisson_options();
    cdpp_likelihood_fit *fit;
    add_strips(options, "a", 2, 4, (double[]){0, 1, NAN, NAN});
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));
    ck_assert_double_eq(intensity_at(fit, (double[]){0.54, 0.5}),
                        intensity_at(fit, (double[]){0.3, 0.5}));
    for (int i = 0; i < 2; i++) {
        const char *message = i ? "does not cover" : "has no value";
        cdpp_dataset *other = spaced_patterns(others[i], 1, 5, 0, 1);
        cdpp_sampler *sampler;
        double score;
        ck_refused(cdpp_likelihood_fit_score(fit, other, NULL, &score, NULL), CDPP_ERROR_DATA,
                   message);
        ck_refused(cdpp_sampler_create(fit, others[i], NULL, &sampler), CDPP_ERROR_DATA, message);
        cdpp_dataset_free(other);
        cdpp_window_free(others[i]);
    }
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

START_TEST(names_and_mixtures_are_checked)
{
    static const char *const bad_names[] = {"",     "a",        "tab\t",       "\xff",
                                            "\xc3", "\xc0\x80", "\xed\xa0\x80"};
    cdpp_options *options = poisson_options();
    cdpp_raster *raster;
    ck_ok(cdpp_raster_create(1, zeros, ones, (size_t[]){2}, ones, &raster));
    ck_ok(cdpp_options_add_covariate(options, "a", raster));
    for (size_t i = 0; i < COUNT_OF(bad_names); i++)
        ck_refused(cdpp_options_add_covariate(options, bad_names[i], raster), CDPP_ERROR_ARGUMENT,
                   "name");
    ck_refused(cdpp_options_set_trend(options, CDPP_TREND_SMOOTH), CDPP_ERROR_UNSUPPORTED,
               "combined");
    ck_ok(cdpp_options_set_trend(options, CDPP_TREND_NONE));
    ck_ok(cdpp_options_set_trend(options, CDPP_TREND_LINEAR));
    ck_refused(cdpp_options_add_covariate(options, "a", raster), CDPP_ERROR_UNSUPPORTED,
               "combined");
    cdpp_raster_free(raster);
    cdpp_options_free(options);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, x_runs_fastest_from_the_lower_corner);
    tcase_add_loop_test(tests, a_border_is_in_the_upper_cell_at_any_origin, 0, 4);
    tcase_add_loop_test(tests, a_factor_has_its_closed_form_and_opens_anywhere, 0, 4);
    tcase_add_loop_test(tests, nearly_collinear_covariates_are_not_shrunk, 0, 3);
    tcase_add_loop_test(tests, unusable_covariates_are_named, 0, 5);
    tcase_add_test(tests, a_masked_raster_serves_its_window_and_no_other);
    tcase_add_loop_test(tests, a_saved_model_takes_other_rasters_of_its_covariates, 0, 2);
    tcase_add_test(tests, names_and_mixtures_are_checked);
}
