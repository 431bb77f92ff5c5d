/* The intervals of a linear map's ratio and angle. */
#include "harness/binomial.h"
#include "harness/fits.h"
#include "harness/models.h"

#include <stdio.h>

enum {
    POINTS = 50
};

static const double angle = 30;

struct ends {
    double lower, upper;
};

static struct ends interval_of(const cdpp_inference *inference, const char *name)
{
    const cdpp_estimates *table = cdpp_inference_estimates(inference);
    size_t row = cdpp_estimates_find(table, name);
    struct ends found = {cdpp_estimates_lower(table, row), cdpp_estimates_upper(table, row)};
    ck_assert_double_lt(found.lower, found.upper);
    return found;
}

/* Shares of the datasets. */
struct outcome {
    double holds_ratio, holds_angle, excludes_isotropy;
};

static struct outcome try_datasets(double ratio, size_t datasets)
{
    struct outcome sums = {0};
    cdpp_options options = settings(19, 1);
    ck_ok(cdpp_options_set_model(&options, CDPP_MODEL_STATIONARY));
    ck_ok(cdpp_options_set_geometry(&options, CDPP_GEOMETRY_LINEAR));
    for (uint64_t seed = 1; seed <= datasets; seed++) {
        cdpp_dataset *data = stretched_pattern(POINTS, ratio, angle, seed);
        cdpp_likelihood_fit *fit = fit_with(data, options);
        cdpp_inference *inference;
        ck_ok(cdpp_inference_create(fit, data, &options, &inference));
        struct ends ratios = interval_of(inference, "anisotropy_ratio"),
                    angles = interval_of(inference, "anisotropy_angle");
        double half_width = (angles.upper - angles.lower) / 2;
        ck_assert_double_ge(ratios.lower, 1);
        if (ratios.lower == 1)
            ck_assert_double_eq_tol(half_width, 90, 1e-9);
        sums.holds_ratio += ratios.lower <= ratio && ratio <= ratios.upper;
        sums.holds_angle += fabs(remainder(angles.lower + half_width - angle, 180)) <= half_width;
        sums.excludes_isotropy += ratios.lower > 1;
        cdpp_inference_free(inference);
        cdpp_likelihood_fit_free(fit);
        cdpp_dataset_free(data);
    }
    double count = (double)datasets;
    printf("ratio %g: covered %.3f, its angle %.3f; isotropy excluded %.3f\n", ratio,
           sums.holds_ratio / count, sums.holds_angle / count, sums.excludes_isotropy / count);
    fflush(stdout);
    return (struct outcome){sums.holds_ratio / count, sums.holds_angle / count,
                            sums.excludes_isotropy / count};
}

/* Intervals that held everything would cover too, so half must also show the stretch. */
START_TEST(intervals_cover_and_find_a_stretch)
{
    const size_t count = is_thorough() ? 50 : 2;
    struct outcome stretched = try_datasets(4, count), even = try_datasets(1, count);
    ck_rate_at_least(stretched.holds_ratio, count, 0.95);
    ck_rate_at_least(stretched.holds_angle, count, 0.95);
    ck_rate_at_most(even.excludes_isotropy, count, 0.05);
    ck_assert_double_ge(stretched.excludes_isotropy, 0.5);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, intervals_cover_and_find_a_stretch);
}
