/* Large data, of which the search begins on a part, and the intervals and the test use only a part.
 * They lie on a line, where so many points cost least. */
#include "harness/fits.h"
#include "harness/models.h"

/* The Gaussian family at unit intensity, with s(0) = sqrt(pi) alpha, has this strength. */
static double strength_for(double alpha)
{
    return sqrt(DPP_PI / 2) * alpha;
}

enum {
    HALF = 6000, /* the whole is over the 10,000 that the intervals and the test use */
    SMALL = 2000 /* all of which is used, from the start */
};

static const double strong = 0.5, weak = 0.25; /* alphas */

/* A pattern in [0, length] for each alpha. */
static cdpp_dataset *lines_of(const double *alphas, size_t count, double length)
{
    cdpp_dataset *data;
    ck_ok(cdpp_dataset_create(&data));
    for (size_t l = 0; l < count; l++) {
        cdpp_window *window;
        ck_ok(cdpp_window_create_box(1, (double[]){0}, &length, &window));
        cdpp_likelihood_fit *truth = family_in(window, CDPP_FAMILY_GAUSS, 1, alphas[l], 0);
        cdpp_dataset *drawn = draw(truth, 1, l + 1);
        ck_ok(cdpp_dataset_add(data, cdpp_dataset_window(drawn, 0), cdpp_dataset_points(drawn, 0),
                               cdpp_dataset_pattern_size(drawn, 0)));
        cdpp_dataset_free(drawn);
        cdpp_likelihood_fit_free(truth);
    }
    return data;
}

static cdpp_options gaussian(void)
{
    cdpp_options options = settings(19, 1);
    ck_ok(cdpp_options_set_family(&options, CDPP_FAMILY_GAUSS));
    return options;
}

struct summary {
    double strength, lower, upper, fraction, p_value;
};

static struct summary summary_of(const cdpp_dataset *data)
{
    cdpp_options options = gaussian();
    cdpp_likelihood_fit *fit = fit_with(data, options);
    cdpp_inference *inference;
    ck_ok(cdpp_inference_create(fit, data, &options, &inference));
    const cdpp_estimates *table = cdpp_inference_estimates(inference);
    size_t row = cdpp_estimates_find(table, "strength");
    struct summary found = {cdpp_estimates_value(table, row), cdpp_estimates_lower(table, row),
                            cdpp_estimates_upper(table, row),
                            cdpp_inference_fraction_used(inference),
                            cdpp_inference_p_value(inference)};
    cdpp_inference_free(inference);
    cdpp_likelihood_fit_free(fit);
    return found;
}

static double width_of(struct summary summary)
{
    return summary.upper - summary.lower;
}

/* An interval's width is four standard errors, and falls as the root of the points that are used.
 */
START_TEST(intervals_say_how_much_they_used)
{
    cdpp_dataset *large = lines_of(&weak, 1, 2 * HALF), *small = lines_of(&weak, 1, SMALL);
    struct summary part = summary_of(large), whole = summary_of(small);
    ck_assert_double_eq(whole.fraction, 1);
    ck_assert(part.fraction > 0.4 && part.fraction < 0.85); /* from 5,000 points to 10,000 */
    ck_assert_double_eq_tol(part.strength, strength_for(weak), width_of(part));
    ck_assert(part.lower < part.strength && part.strength < part.upper);
    ck_close(width_of(part), width_of(whole) * sqrt(SMALL / (part.fraction * 2 * HALF)), 0.4);
    ck_assert_double_eq(part.p_value, 1.0 / 20);
    cdpp_dataset_free(small);
    cdpp_dataset_free(large);
}
END_TEST

/* The two patterns differ, so a part that came from one end would give that end's strength. */
START_TEST(the_part_is_spread_over_all_the_data)
{
    cdpp_dataset *data = lines_of((double[]){strong, weak}, 2, HALF);
    struct summary found = summary_of(data);
    double margin = (strength_for(strong) - strength_for(weak)) / 10;
    ck_assert_double_lt(found.fraction, 0.85);
    ck_assert_double_gt(found.lower, strength_for(weak) + margin);
    ck_assert_double_lt(found.upper, strength_for(strong) - margin);
    cdpp_dataset_free(data);
}
END_TEST

static double likelihood_with_alpha(const cdpp_dataset *data, double alpha)
{
    cdpp_options options = gaussian();
    ck_ok(cdpp_options_set_alpha(&options, alpha));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    double value = cdpp_likelihood_fit_log_likelihood(fit);
    cdpp_likelihood_fit_free(fit);
    return value;
}

/* Its first stage takes a third of the points, whose best alpha is some 5% from that of them all.
 * The end must be nearer than 1% to that. */
START_TEST(the_search_ends_at_the_optimum_of_all_the_points)
{
    cdpp_dataset *data = lines_of(&weak, 1, 6500);
    cdpp_likelihood_fit *fit = fit_with(data, gaussian());
    double alpha = parameter_of(fit, CDPP_PARAMETER_ALPHA),
           best = likelihood_with_alpha(data, alpha);
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_CONVERGED);
    ck_assert_double_gt(best, likelihood_with_alpha(data, 0.98 * alpha));
    ck_assert_double_gt(best, likelihood_with_alpha(data, 1.02 * alpha));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_search_ends_at_the_optimum_of_all_the_points);
    tcase_add_test(tests, the_part_is_spread_over_all_the_data);
    if (is_thorough())
        tcase_add_test(tests, intervals_say_how_much_they_used);
}
