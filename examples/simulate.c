/* Simulate a repulsive pattern, fit two models to it, and test each by a global envelope. */
#include <cdpp/cdpp.h>

#include <stdio.h>

static int simulate(cdpp_dataset **data)
{
    const double lower[] = {0, 0}, upper[] = {1, 1}, intensity = 50, alpha = 0.079;
    cdpp_window *window = NULL;
    cdpp_likelihood_fit *truth = NULL;
    cdpp_sampler *sampler = NULL;
    cdpp_rng *rng = NULL;

    int failed = cdpp_window_create_box(2, lower, upper, &window) ||
                 cdpp_likelihood_fit_create_family(CDPP_FAMILY_BESSEL, intensity, alpha, 0, window,
                                                   &truth) ||
                 cdpp_sampler_create(truth, NULL, NULL, &sampler) || cdpp_rng_create(1, &rng) ||
                 cdpp_sampler_draw(sampler, rng, 1, NULL, data);

    cdpp_rng_free(rng);
    cdpp_sampler_free(sampler);
    cdpp_likelihood_fit_free(truth);
    cdpp_window_free(window);
    return failed;
}

static int fit_and_test(const cdpp_dataset *data, cdpp_model model)
{
    cdpp_options *options = NULL;
    cdpp_likelihood_fit *fit = NULL;
    cdpp_envelope *envelope = NULL;

    int failed = cdpp_options_create(&options) || cdpp_options_set_model(options, model) ||
                 cdpp_options_set_simulations(options, 99) ||
                 cdpp_likelihood_fit_create(data, options, &fit) ||
                 cdpp_envelope_create(fit, data, CDPP_SUMMARY_L, options, &envelope);
    if (!failed) {
        double p = cdpp_envelope_p_value(envelope);
        printf("%s: %s, p = %.2f\n", cdpp_model_name(model),
               p <= 0.05 ? "rejected" : "not rejected", p);
    }

    cdpp_envelope_free(envelope);
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    return failed;
}

int main(void)
{
    cdpp_dataset *data = NULL;
    int failed = simulate(&data) || fit_and_test(data, CDPP_MODEL_POISSON) ||
                 fit_and_test(data, CDPP_MODEL_STATIONARY);
    if (failed)
        fprintf(stderr, "%s\n", cdpp_last_error());
    cdpp_dataset_free(data);
    return failed;
}
