/* How far a fit with a free shape falls below the best of those with a held one. Build the target
 * tests/calibration_shapes, and run it. DATASETS sets how many are drawn from each process. */
#include "harness/shapes.h"
#include "calibration/settings.h"

#include <stdio.h>

/* s(0) of a Gaussian kernel, or else a hard core in mean spacings. */
static const struct {
    const char *name;
    double level, core;
} sources[] = {{"Poisson", 0, 0},    {"gauss 0.2", 0.2, 0}, {"gauss 0.7", 0.7, 0},
               {"core 0.1", 0, 0.1}, {"core 0.3", 0, 0.3},  {"core 0.6", 0, 0.6}};

static const cdpp_family families[] = {CDPP_FAMILY_MATERN, CDPP_FAMILY_CAUCHY, CDPP_FAMILY_BESSEL,
                                       CDPP_FAMILY_POWEREXP};

enum {
    POINTS = 60
};

static cdpp_dataset *simulate(size_t source, uint64_t seed)
{
    cdpp_window *window = unit_box(2);
    if (sources[source].level == 0) {
        cdpp_dataset *data =
            spaced_patterns(window, 1, POINTS, sources[source].core / sqrt(POINTS), seed);
        cdpp_window_free(window);
        return data;
    }
    cdpp_likelihood_fit *truth = family_in(window, CDPP_FAMILY_GAUSS, POINTS,
                                           sqrt(sources[source].level / DPP_PI / POINTS), 0);
    cdpp_dataset *data = draw(truth, 1, seed);
    cdpp_likelihood_fit_free(truth);
    return data;
}

START_TEST(shortfall)
{
    size_t count = (size_t)setting("DATASETS", 20), short_of_it = 0;
    double worst = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        cdpp_dataset *data = simulate(_i, seed);
        for (size_t i = 0; i < COUNT_OF(families); i++) {
            double loss = loss_by_freeing_shape(data, families[i]);
            worst = fmax(worst, loss);
            short_of_it += loss > 0.01;
        }
        cdpp_dataset_free(data);
    }
    printf("%s: %zu of %zu fits lose over 0.01 nats, and the worst %.3f\n", sources[_i].name,
           short_of_it, count * COUNT_OF(families), worst);
    fflush(stdout);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, shortfall, 0, COUNT_OF(sources));
}
