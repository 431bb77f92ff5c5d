/* The sampler against the likelihood, which shares none of its formulas: over draws from p, the
 * mean of q(X) / p(X) is 1. Any error in the law of X that q can see moves it. */
#include "harness/models.h"

enum {
    DRAWS = 3000
};

static void check_ratio(cdpp_likelihood_fit *p, cdpp_likelihood_fit *q)
{
    static double under_p[DRAWS], under_q[DRAWS];
    cdpp_dataset *patterns = draw(p, DRAWS, 4);
    ck_ok(cdpp_likelihood_fit_score(p, patterns, NULL, under_p, NULL));
    ck_ok(cdpp_likelihood_fit_score(q, patterns, NULL, under_q, NULL));
    struct tally ratios = {0};
    for (size_t i = 0; i < DRAWS; i++)
        tally_add(&ratios, exp(under_q[i] - under_p[i]));
    ck_mean(ratios, 1);
    ck_assert_double_gt(error_of(ratios), 0.001); /* q is not p... */
    ck_assert_double_lt(error_of(ratios), 0.025); /* ...and is near enough to tell */
    cdpp_dataset_free(patterns);
    cdpp_likelihood_fit_free(p);
    cdpp_likelihood_fit_free(q);
}

START_TEST(families)
{
    check_ratio(family_in(unit_box(2), CDPP_FAMILY_GAUSS, 25, 0.09, 0),
                family_in(unit_box(2), CDPP_FAMILY_GAUSS, 25, 0.105, 0));
    check_ratio(family_in(holed_polygon(), CDPP_FAMILY_MATERN, 25, 0.04, 1),
                family_in(holed_polygon(), CDPP_FAMILY_MATERN, 25, 0.052, 1));
}
END_TEST

START_TEST(mixtures)
{
    check_ratio(process_in(unit_box(_i), two_balls(_i, 16, 0.8, 0.15, 2)),
                process_in(unit_box(_i), two_balls(_i, 16, 0.88, 0.1, 2)));
}
END_TEST

START_TEST(a_mixture_on_a_torus_with_a_trend)
{
    check_ratio(process_in(unit_box(2), sloping(two_balls(2, 30, 0.7, 0.25, 40), 0.5)),
                process_in(unit_box(2), sloping(two_balls(2, 30, 0.8, 0.17, 40), 0.7)));
}
END_TEST

START_TEST(the_papers_model)
{
    check_ratio(papers_in(unit_box(2), 0.15, 1e-3, _i), papers_in(unit_box(2), 0.152, 1.2e-3, _i));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mixtures, 1, is_thorough() ? 4 : 2);
    tcase_add_loop_test(tests, the_papers_model, 0, is_thorough() ? 2 : 1);
    if (!is_thorough())
        return;
    tcase_add_test(tests, families);
    tcase_add_test(tests, a_mixture_on_a_torus_with_a_trend);
}
