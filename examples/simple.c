/* The simple case: one pattern, one fit with nothing to tune, and its intensity. */
#include <cdpp/cdpp.h>

#include <stdio.h>

int main(void)
{
    const double points[] = {.1, .2, .4, .1, .8, .2, .2, .6, .5, .4, .9, .6, .3, .9, .7, .8};
    const double lower[] = {0, 0}, upper[] = {1, 1}, centre[] = {0.5, 0.5};
    cdpp_window *window = NULL;
    cdpp_dataset *data = NULL;
    cdpp_likelihood_fit *fit = NULL;
    cdpp_correlation_fit *correlation = NULL;
    double intensity;

    int failed = cdpp_window_create_box(2, lower, upper, &window) || cdpp_dataset_create(&data) ||
                 cdpp_dataset_add(data, window, points, 8) ||
                 cdpp_likelihood_fit_create(data, NULL, &fit) ||
                 cdpp_correlation_fit_create(fit, 1, NULL, &correlation) ||
                 cdpp_correlation_fit_intensity(correlation, centre, 1, &intensity);
    if (failed)
        fprintf(stderr, "%s\n", cdpp_last_error());
    else
        printf("%.1f points per unit area\n", intensity);

    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
    return failed;
}
