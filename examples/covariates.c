/* A polygon with a hole, and an intensity that depends on a covariate: made-up trees in a field,
 * which thin out with the distance from its pond. */
#include <cdpp/cdpp.h>

#include <math.h>
#include <stdio.h>

static const double rings[] = {0,  0,  90, 0,  100, 50, 60, 80, 0, 70, /* the field */
                               25, 25, 45, 25, 45,  45, 25, 45};       /* the pond */
static const size_t ring_sizes[] = {5, 4};
static const double trees[] = {20, 22, 29, 19, 39, 21, 49, 23, 51, 33, 49, 42, 46, 51, 36, 49,
                               27, 52, 19, 46, 21, 35, 11, 29, 33, 9,  46, 12, 60, 27, 59, 47,
                               38, 61, 9,  42, 14, 11, 20, 63, 71, 37, 55, 63, 66, 9,  85, 48};

static int distance_to_pond(void *user, size_t dimension, const double *points, size_t count,
                            size_t covariates, double *values)
{
    const double *pond = user;
    for (size_t i = 0; i < count; i++, points += dimension)
        values[i * covariates] = hypot(points[0] - pond[0], points[1] - pond[1]);
    return 0;
}

int main(void)
{
    double pond[] = {35, 35}, coefficients[2];
    cdpp_window *field = NULL;
    cdpp_dataset *data = NULL;
    cdpp_options *options = NULL;
    cdpp_likelihood_fit *fit = NULL;

    int failed =
        cdpp_window_create_polygon(rings, ring_sizes, 2, &field) || cdpp_dataset_create(&data) ||
        cdpp_dataset_add(data, field, trees, sizeof trees / sizeof *trees / 2) ||
        cdpp_options_create(&options) || cdpp_options_set_model(options, CDPP_MODEL_STATIONARY) ||
        cdpp_options_set_covariates(options, 1, distance_to_pond, pond) ||
        cdpp_likelihood_fit_create(data, options, &fit) ||
        cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_TREND, coefficients, 2);
    if (failed)
        fprintf(stderr, "%s\n", cdpp_last_error());
    else
        printf("the intensity halves every %.0f m from the pond\n", log(0.5) / coefficients[1]);

    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(field);
    return failed;
}
