/* Over many datasets, bands and intervals hold the truth as often as their levels say, and the test
 * of repulsion keeps its own. The bounds come from the binomial law. A few datasets catch
 * only a gross fault, and the power lies in the thorough run. */
#include "harness/binomial.h"
#include "harness/nulls.h"

#include <stdio.h>

enum {
    REFITS = 19
};

/* Of 120, a 95% interval may miss 14. One that covers 80% then fails 99 times in 100. */
static size_t dataset_count(void)
{
    return is_thorough() ? 120 : 4;
}

static void check_coverage(const char *what, double share, double rate)
{
    printf("%s: covered %.3f of %zu\n", what, share, dataset_count());
    fflush(stdout);
    ck_rate_at_least(share, dataset_count(), rate);
}

/* A low level lets a band that is too wide fail, as well as one that is too narrow. */
static const double level = 0.7;

/* Half the repulsion that the Gaussian family allows: s(0) = 0.5. */
static const double intensity = 25, alpha = 0.08;

struct hits {
    double intensity, pair_correlation;
};

static void try_dataset(const cdpp_likelihood_fit *truth, uint64_t seed, struct hits *covered)
{
    const double r = 0.75 * alpha, g = 1 - exp(-2 * square(r / alpha));
    cdpp_dataset *data = draw(truth, 3, seed);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_STATIONARY, CDPP_TREND_NONE);
    cdpp_options options = settings(REFITS, 1);
    cdpp_bootstrap *bootstrap;
    double lower, upper;
    ck_ok(cdpp_options_set_seed(&options, dataset_count() + seed));
    ck_ok(cdpp_bootstrap_create(fit, data, &options, &bootstrap));
    ck_ok(cdpp_bootstrap_pair_correlation(bootstrap, level, &r, 1, &lower, &upper));
    covered->pair_correlation += lower <= g && g <= upper;
    ck_ok(cdpp_bootstrap_intensity(bootstrap, level, (double[]){0.5, 0.5}, 1, &lower, &upper));
    covered->intensity += lower <= intensity && intensity <= upper;
    cdpp_bootstrap_free(bootstrap);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}

START_TEST(bands_cover_at_their_level)
{
    cdpp_likelihood_fit *truth = family_in(unit_box(2), CDPP_FAMILY_GAUSS, intensity, alpha, 0);
    struct hits covered = {0};
    const size_t count = dataset_count();
    for (uint64_t seed = 1; seed <= count; seed++)
        try_dataset(truth, seed, &covered);
    check_coverage("the intensity's band", covered.intensity / count, level);
    check_coverage("g's band", covered.pair_correlation / count, level);
    ck_rate_at_most(covered.intensity / count, count, level);
    ck_rate_at_most(covered.pair_correlation / count, count, level);
    cdpp_likelihood_fit_free(truth);
}
END_TEST

START_TEST(intervals_cover_at_the_most_repulsion)
{
    struct coverage found = coverage_in((struct experiment){
        truths[3], 50, CDPP_MODEL_STATIONARY, .banded = true, .datasets = dataset_count()});
    check_coverage("strength", found.strength, 0.95);
    check_coverage("radius", found.radius, 0.95);
    /* At most 0.3 for each of the 2.5 deviates at which its lower end lies. */
    ck_assert_double_lt(found.width, 0.75);
    ck_assert_double_gt(found.rejections, 0.9);
    for (size_t i = 0; i < BAND_DISTANCES; i++)
        check_coverage("g", found.band[i], 0.95);
}
END_TEST

START_TEST(a_familys_intervals_cover_under_a_covariate)
{
    struct coverage found = coverage_in((struct experiment){
        truths[_i], 30, CDPP_MODEL_FAMILY, .thinned = true, .datasets = dataset_count()});
    check_coverage("strength", found.strength, 0.95);
    check_coverage("alpha", found.alpha, 0.95);
    check_coverage("intensity", found.intensity, 0.95);
    check_coverage("coefficient", found.coefficient, 0.95);
}
END_TEST

/* Of 1,000 it must reject 30 to 70. A test whose level is 9% then fails 49 times in 50. */
START_TEST(the_test_of_repulsion_keeps_its_level)
{
    const size_t count = is_thorough() ? 1000 : 200;
    double share = rejections_of(nulls[_i], 30, count);
    printf("%s: rejected %.3f of %zu\n", nulls[_i].name, share, count);
    fflush(stdout);
    ck_assert_double_eq_tol(share, 0.05, 3 * sqrt(0.05 * 0.95 / count));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, bands_cover_at_their_level);
    tcase_add_test(tests, intervals_cover_at_the_most_repulsion);
    tcase_add_loop_test(tests, a_familys_intervals_cover_under_a_covariate, 0, 3);
    tcase_add_loop_test(tests, the_test_of_repulsion_keeps_its_level, 0, COUNT_OF(nulls));
}
