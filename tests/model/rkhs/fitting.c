/* Fitting, calibrating and tuning the paper's model. */
#include "harness/fits.h"
#include "harness/models.h"

/* Every kernel, in 1 to 4 dimensions, with an empty pattern among the rest. */
START_TEST(the_penalty_accounts_for_the_missing_points)
{
    const size_t dimension = 1 + _i / 4;
    cdpp_dataset *data = spaced_in_box(dimension, 3, 4, 0.1);
    ck_ok(cdpp_dataset_add(data, cdpp_dataset_window(data, 0), NULL, 0));
    cdpp_options options = paper_options(0.2 * (double)dimension, 0.02);
    options.kernel.type = _i % 4;
    options.tolerance = 1e-9;
    options.max_rank = 120;
    if (dimension > 3 && options.kernel.type != CDPP_KERNEL_GAUSSIAN) /* or it scores on others */
        ck_ok(cdpp_options_set_quadrature(&options, CDPP_QUADRATURE_UNIFORM, 2000));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    ck_assert_double_eq_tol(expected_count_of(fit) + 0.02 * parameter_of(fit, CDPP_PARAMETER_TRACE),
                            3, 1e-3);
    ck_assert_double_lt(parameter_of(fit, CDPP_PARAMETER_OPTIMALITY), 0.01);
    ck_assert_double_eq_tol(cdpp_likelihood_fit_objective(fit),
                            0.02 * parameter_of(fit, CDPP_PARAMETER_TRACE) - mean_score(fit, data),
                            1e-6);
    if (options.kernel.type == CDPP_KERNEL_LAPLACE)
        ck_assert(has_warning(fit, CDPP_WARNING_RANK_CAPPED) &&
                  parameter_of(fit, CDPP_PARAMETER_RESIDUAL) > 0);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(a_calibrated_fit_expects_what_it_saw)
{
    cdpp_dataset *data = spaced_in_box(2, _i % 2 ? 6 : 1, 15, 0.15),
                 *larger = spaced_in_box(2, 1, 60, 0);
    cdpp_options options = _i < 2 ? options_for(CDPP_MODEL_RKHS) : paper_options(0.2, 0.1);
    options.calibrate = _i >= 2;
    cdpp_likelihood_fit *fit = fit_with(data, options);
    ck_close(expected_count_of(fit), 15, 1e-6);
    ck_assert(isfinite(mean_score(fit, larger)) && !has_warning(fit, CDPP_WARNING_UNCALIBRATED));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(larger);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(tuning_takes_the_best_of_its_table_and_predicts)
{
    cdpp_likelihood_fit *truth = family_in(unit_box(2), CDPP_FAMILY_BESSEL, 20, 0.125, 0);
    cdpp_dataset *train = draw(truth, 20, 1), *test = draw(truth, 100, 2);
    cdpp_options options = options_for(CDPP_MODEL_RKHS);
    options.lambda = _i ? 0.003 : 0;
    cdpp_likelihood_fit *fit = fit_with(train, options),
                        *poisson = fit_as(train, CDPP_MODEL_POISSON, CDPP_TREND_NONE);
    double table[64][3];
    size_t rows = cdpp_likelihood_fit_parameter_size(fit, CDPP_PARAMETER_TUNING) / 3, best = 0;
    ck_ok(cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_TUNING, *table, 64 * 3));
    ck_assert_uint_ge(rows, 3);
    for (size_t i = 0; i < rows; i++) {
        ck_assert(!_i || table[i][1] == 0.003);
        best = table[i][2] > table[best][2] ? i : best;
    }
    ck_assert_double_eq(parameter_of(fit, CDPP_PARAMETER_SIGMA), table[best][0]);
    ck_assert_double_eq(parameter_of(fit, CDPP_PARAMETER_LAMBDA), table[best][1]);
    double possible = mean_score(truth, test) - mean_score(poisson, test);
    ck_assert_double_gt(mean_score(fit, test) - mean_score(poisson, test), possible / 2);
    cdpp_likelihood_fit_free(poisson);
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(truth);
    cdpp_dataset_free(test);
    cdpp_dataset_free(train);
}
END_TEST

static void refuse(const cdpp_dataset *data, cdpp_options options, cdpp_status status,
                   const char *words)
{
    cdpp_likelihood_fit *fit;
    ck_refused(cdpp_likelihood_fit_create(data, &options, &fit), status, words);
    ck_assert_ptr_null(fit);
}

START_TEST(what_it_cannot_fit_is_refused_with_the_cure)
{
    cdpp_dataset *data = spaced_in_box(2, 2, 60, 0.05);
    cdpp_options options = paper_options(0.2, 0.1);
    refuse(data, paper_options(3, 0.1), CDPP_ERROR_DATA, "lower sigma");
    options.max_rank = 30;
    refuse(data, options, CDPP_ERROR_DATA, "raise the cap");
    options.memory_limit = 100000;
    refuse(data, options, CDPP_ERROR_LIMIT, "memory");
    options.solver = CDPP_SOLVER_CLOSED_FORM;
    refuse(data, options, CDPP_ERROR_UNSUPPORTED, "one pattern");
    options.trend = CDPP_TREND_LINEAR;
    refuse(data, options, CDPP_ERROR_UNSUPPORTED, "no trend");

    cdpp_window *other = rectangle(0, 2, 0, 1);
    cdpp_likelihood_fit *fit = fit_with(data, paper_options(0.15, 1));
    double scores[3];
    ck_assert(has_warning(fit, CDPP_WARNING_UNCALIBRATED));
    ck_ok(cdpp_dataset_add(data, other, NULL, 0));
    refuse(data, options, CDPP_ERROR_DATA, "same window");
    ck_refused(cdpp_likelihood_fit_score(fit, data, NULL, scores, NULL), CDPP_ERROR_UNSUPPORTED,
               "window");
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(other);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_penalty_accounts_for_the_missing_points, 0, 16);
    tcase_add_loop_test(tests, a_calibrated_fit_expects_what_it_saw, 0, 4);
    tcase_add_loop_test(tests, tuning_takes_the_best_of_its_table_and_predicts, 0, 2);
    tcase_add_test(tests, what_it_cannot_fit_is_refused_with_the_cure);
}
