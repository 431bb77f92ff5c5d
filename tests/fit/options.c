/* Options are obeyed or warned of, and can be unset and copied. */
#include "harness/patterns.h"

#include "support/options.h"

static const double zeros[] = {0, 0}, ones[] = {1, 1}, nodes[] = {0.2, 0.3, 0.7, 0.6};

static int never(void *user, size_t dimension, const double *points, size_t count,
                 size_t covariates, double *values)
{
    (void)user, (void)dimension, (void)points, (void)count, (void)covariates;
    *values = NAN;
    return 1;
}

static void set_papers(cdpp_options *options)
{
    cdpp_kernel *kernel;
    ck_ok(cdpp_kernel_create(CDPP_KERNEL_LAPLACE, (double[]){0.2}, 1, &kernel));
    ck_ok(cdpp_options_set_kernel(options, kernel) || cdpp_options_set_lambda(options, 0.1) ||
          cdpp_options_set_rank_tolerance(options, 0) ||
          cdpp_options_set_nodes(options, 2, nodes, NULL, 2));
    cdpp_kernel_free(kernel);
}

static void add_raster(cdpp_options *options)
{
    cdpp_raster *raster;
    ck_ok(cdpp_raster_create(2, zeros, ones, (size_t[]){2, 2}, (double[]){0, 1, 2, 4}, &raster));
    ck_ok(cdpp_options_add_covariate(options, "height", raster));
    cdpp_raster_free(raster);
}

/* Takes over the options. */
static cdpp_likelihood_fit *fit_with(cdpp_options *options)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 20, 0.12);
    cdpp_likelihood_fit *fit;
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));
    cdpp_dataset_free(data);
    cdpp_options_free(options);
    return fit;
}

static void expect_same_fit(cdpp_options *first, cdpp_options *second)
{
    static unsigned char bytes[2][1 << 14];
    for (size_t i = 0; i < 2; i++) {
        cdpp_likelihood_fit *fit = fit_with(i ? second : first);
        memset(bytes[i], 0, sizeof bytes[i]);
        ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes[i], sizeof bytes[i]));
        cdpp_likelihood_fit_free(fit);
    }
    ck_assert(memcmp(bytes[0], bytes[1], sizeof bytes[0]) == 0);
}

START_TEST(unset_options_give_the_default_fit)
{
    cdpp_options *options;
    ck_ok(cdpp_options_create(&options));
    set_papers(options);
    if (_i)
        add_raster(options);
    else
        ck_ok(cdpp_options_set_covariates(options, 1, never, NULL));
    ck_ok(cdpp_options_set_tolerance(options, 0.5) || cdpp_options_set_memory_limit(options, 1) ||
          cdpp_options_set_intensities(options, CDPP_INTENSITIES_SEPARATE));

    ck_ok(cdpp_options_set_kernel(options, NULL) || cdpp_options_set_lambda(options, NAN) ||
          cdpp_options_set_rank_tolerance(options, NAN) ||
          cdpp_options_set_nodes(options, 0, NULL, NULL, 0) ||
          cdpp_options_set_covariates(options, 0, NULL, NULL) ||
          cdpp_options_set_tolerance(options, NAN) || cdpp_options_set_memory_limit(options, 0) ||
          cdpp_options_set_intensities(options, CDPP_INTENSITIES_DEFAULT));
    ck_assert(!options->intensities_given && !options->quadrature.given);
    expect_same_fit(options, NULL);
}
END_TEST

/* The original is freed before the copy is used. */
START_TEST(a_copy_outlives_its_original)
{
    cdpp_options *options, *copy;
    ck_ok(cdpp_options_create(&options) ||
          cdpp_options_set_model(options, _i ? CDPP_MODEL_POISSON : CDPP_MODEL_RKHS));
    (_i ? add_raster : set_papers)(options);
    ck_ok(cdpp_options_create_copy(options, &copy));
    expect_same_fit(options, copy);
}
END_TEST

START_TEST(ignored_options_are_named)
{
    static const char *const words[] = {
        "kernel has no effect on a stationary model: set model to \"rkhs\"",
        "calibrate, solver have no", "quadrature, nodes have no",
        "alpha has no effect on a stationary model: set model to a family"};
    cdpp_options *options;
    ck_ok(cdpp_options_create(&options));
    ck_ok(_i == 0   ? cdpp_options_set_kernel_type(options, CDPP_KERNEL_LAPLACE)
          : _i == 1 ? cdpp_options_set_solver(options, CDPP_SOLVER_PICARD) ||
                          cdpp_options_set_calibrate(options, 1)
          : _i == 2 ? cdpp_options_set_quadrature(options, CDPP_QUADRATURE_UNIFORM, 1000)
                    : cdpp_options_set_alpha(options, 0.01));
    cdpp_likelihood_fit *fit = fit_with(options);
    size_t last = cdpp_likelihood_fit_warning_count(fit) - 1;
    ck_assert_str_eq(cdpp_warning_name(cdpp_likelihood_fit_warning(fit, last)), "ignored_options");
    ck_assert_ptr_nonnull(strstr(cdpp_likelihood_fit_warning_message(fit, last), words[_i]));
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(options_that_are_used_bring_no_warning)
{
    cdpp_options *options;
    ck_ok(cdpp_options_create(&options));
    set_papers(options);
    cdpp_likelihood_fit *fit = fit_with(options);
    ck_assert(!has_warning(fit, CDPP_WARNING_IGNORED_OPTIONS));
    cdpp_likelihood_fit_free(fit);
}
END_TEST

static int count_down(void *polls)
{
    return --*(long *)polls < 0;
}

/* There is a poll for each row that is reduced, and there are more rows than expected points. */
START_TEST(eigenvalues_obey_cancelling_and_the_memory_limit)
{
    cdpp_window *square = unit_box(2);
    cdpp_likelihood_fit *fit;
    cdpp_correlation_fit *correlation;
    cdpp_options *options;
    double top;
    size_t count;
    long polls = 100;
    ck_ok(cdpp_likelihood_fit_create_family(CDPP_FAMILY_GAUSS, 100, 0.05, 0, square, &fit));
    ck_ok(cdpp_options_create(&options) || cdpp_options_set_memory_limit(options, 1 << 16));
    ck_ok(cdpp_correlation_fit_create(fit, 1, options, &correlation));
    ck_refused(cdpp_correlation_fit_eigenvalues(correlation, &top, 1, &count), CDPP_ERROR_LIMIT,
               "memory");
    ck_refused(cdpp_correlation_fit_find_eigenvalues(correlation, options, &top, 1, &count),
               CDPP_ERROR_LIMIT, "memory");
    ck_ok(cdpp_options_set_memory_limit(options, 0) ||
          cdpp_options_set_cancel(options, count_down, &polls));
    ck_assert_int_eq(cdpp_correlation_fit_find_eigenvalues(correlation, options, &top, 1, &count),
                     CDPP_ERROR_CANCELLED);
    ck_assert(count == 0 && polls == -1);
    cdpp_options_free(options);
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(square);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, eigenvalues_obey_cancelling_and_the_memory_limit);
    tcase_add_loop_test(tests, unset_options_give_the_default_fit, 0, 2);
    tcase_add_loop_test(tests, a_copy_outlives_its_original, 0, 2);
    tcase_add_loop_test(tests, ignored_options_are_named, 0, 4);
    tcase_add_test(tests, options_that_are_used_bring_no_warning);
}
