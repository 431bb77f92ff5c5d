/* Whether any model beats the true one on held-out Poisson points, in many dimensions. No density
 * can, beyond chance. Build the target tests/calibration_dimensions, and run it. DATASETS sets how
 * many are fitted for each row, and PART keeps only the lines that start with it. */
#include "calibration/settings.h"
#include "harness/fits.h"
#include "harness/models.h"

#include <stdio.h>

enum {
    INTENSITY = 25,
    FITTED = 20,
    HELD_OUT = 400
};

static const size_t dimensions[] = {4, 7, 10};

static const struct {
    const char *name;
    cdpp_model model;
    cdpp_kernel_type kernel;
} designs[] = {{"default", .model = CDPP_MODEL_AUTO},
               {"gaussian", CDPP_MODEL_RKHS, .kernel = CDPP_KERNEL_GAUSSIAN},
               {"laplace", CDPP_MODEL_RKHS, .kernel = CDPP_KERNEL_LAPLACE}};

static cdpp_dataset *poisson_patterns(size_t dimension, size_t count, cdpp_rng *rng)
{
    cdpp_window *window = unit_box(dimension);
    cdpp_dataset *data = NULL;
    ck_ok(cdpp_dataset_create(&data));
    for (size_t i = 0; i < count; i++)
        add_spaced(data, window, dpp_rng_poisson(rng, INTENSITY), 0, rng);
    cdpp_window_free(window);
    return data;
}

static struct tally gain_over_truth(const cdpp_likelihood_fit *fit, const cdpp_dataset *data)
{
    double scores[HELD_OUT];
    struct tally gain = {0};
    ck_ok(cdpp_likelihood_fit_score(fit, data, NULL, scores, NULL));
    for (size_t i = 0; i < HELD_OUT; i++)
        tally_add(&gain, scores[i] - (double)cdpp_dataset_pattern_size(data, i) * log(INTENSITY) +
                             INTENSITY);
    return gain;
}

START_TEST(gains)
{
    size_t dimension = dimensions[_i % COUNT_OF(dimensions)], design = _i / COUNT_OF(dimensions);
    cdpp_options options = settings(0, 1);
    options.model = designs[design].model;
    options.kernel.type = designs[design].kernel;
    cdpp_rng rng = dpp_rng_seeded(dimension);
    for (size_t i = 0; is_wanted(designs[design].name) && i < (size_t)setting("DATASETS", 3); i++) {
        cdpp_dataset *fitted = poisson_patterns(dimension, FITTED, &rng),
                     *held_out = poisson_patterns(dimension, HELD_OUT, &rng);
        cdpp_likelihood_fit *fit = fit_with(fitted, options);
        struct tally gain = gain_over_truth(fit, held_out);
        printf("%s, %zu dimensions: %s gains %.3f +- %.3f\n", designs[design].name, dimension,
               cdpp_model_name(cdpp_likelihood_fit_model(fit)), mean_of(gain), error_of(gain));
        fflush(stdout);
        ck_assert_double_lt(mean_of(gain), 3 * error_of(gain));
        cdpp_likelihood_fit_free(fit);
        cdpp_dataset_free(held_out);
        cdpp_dataset_free(fitted);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, gains, 0, COUNT_OF(designs) * COUNT_OF(dimensions));
}
