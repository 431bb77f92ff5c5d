/* The paper's estimator as printed: fix the kernel and lambda, and nothing is tuned or calibrated.
 * Its penalty removes points: expected count + lambda Tr B = the number that it saw. */
#include <cdpp/cdpp.h>

#include <stdio.h>

int main(void)
{
    const double points[] = {.1, .2, .4, .1, .8, .2, .2, .6, .5, .4, .9, .6, .3, .9, .7, .8};
    const double lower[] = {0, 0}, upper[] = {1, 1}, sigma = 0.25, lambda = 0.1;
    cdpp_window *window = NULL;
    cdpp_dataset *data = NULL;
    cdpp_kernel *kernel = NULL;
    cdpp_options *options = NULL;
    cdpp_likelihood_fit *fit = NULL;
    cdpp_correlation_fit *correlation = NULL;
    double trace, expected;

    int failed = cdpp_window_create_box(2, lower, upper, &window) || cdpp_dataset_create(&data) ||
                 cdpp_dataset_add(data, window, points, 8) ||
                 cdpp_kernel_create(CDPP_KERNEL_GAUSSIAN, &sigma, 1, &kernel) ||
                 cdpp_options_create(&options) || cdpp_options_set_kernel(options, kernel) ||
                 cdpp_options_set_lambda(options, lambda) ||
                 cdpp_likelihood_fit_create(data, options, &fit) ||         /* Algorithm 1 */
                 cdpp_correlation_fit_create(fit, 1, NULL, &correlation) || /* Algorithm 2 */
                 cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_TRACE, &trace, 1) ||
                 cdpp_correlation_fit_expected_count(correlation, &expected);
    if (failed)
        fprintf(stderr, "%s\n", cdpp_last_error());
    else
        printf("objective %.3f after %zu iterations\n"
               "expected count %.2f + lambda Tr B %.2f = %.2f points\n",
               cdpp_likelihood_fit_objective(fit), cdpp_likelihood_fit_iterations(fit), expected,
               lambda * trace, expected + lambda * trace);

    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_kernel_free(kernel);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
    return failed;
}
