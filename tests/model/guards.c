/* What CDPP_MODEL_AUTO does where its candidates would mislead: it warns of structure that none of
 * them took up, and does not take clusters for a trend. */
#include "harness/fits.h"
#include "harness/models.h"

/* The text of the warning of misfit, or "". */
static const char *misfit_of(const cdpp_likelihood_fit *fit)
{
    for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(fit); i++)
        if (cdpp_likelihood_fit_warning(fit, i) == CDPP_WARNING_MISFIT)
            return cdpp_likelihood_fit_warning_message(fit, i);
    return "";
}

/* With no trend and no geometry, whatever varies is left over. */
static cdpp_likelihood_fit *fit_evenly(const cdpp_dataset *data)
{
    cdpp_options options = options_for(CDPP_MODEL_AUTO);
    ck_ok(cdpp_options_set_trend(&options, CDPP_TREND_NONE));
    ck_ok(cdpp_options_set_geometry(&options, CDPP_GEOMETRY_NONE));
    return fit_with(data, options);
}

static void check_misfit(cdpp_dataset *data, const char *words)
{
    cdpp_likelihood_fit *even = fit_evenly(data),
                        *chosen = fit_as(data, CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
    ck_assert_msg(words ? strstr(misfit_of(even), words) != NULL : !*misfit_of(even),
                  "the warning is '%s'", misfit_of(even));
    ck_assert_str_eq(misfit_of(chosen), "");
    cdpp_likelihood_fit_free(chosen);
    cdpp_likelihood_fit_free(even);
    cdpp_dataset_free(data);
}

static cdpp_dataset *draw_and_free(cdpp_likelihood_fit *truth)
{
    cdpp_dataset *data = draw(truth, 1, 1);
    cdpp_likelihood_fit_free(truth);
    return data;
}

START_TEST(the_true_model_leaves_no_misfit)
{
    check_misfit(draw_and_free(process_in(unit_box(2), two_balls(2, 150, 0.9, 0, 2))), NULL);
}
END_TEST

/* The halves expect 176 and 83 points, for a chi-squared of 33 on one freedom. */
START_TEST(a_density_that_is_not_followed_is_a_misfit)
{
    cdpp_likelihood_fit *truth =
        process_in(unit_box(2), sloping(two_balls(2, 500, 0.95, 0, 2), 1.5));
    check_misfit(draw_and_free(truth), "density");
}
END_TEST

/* The quick test sees only the closest pairs, and so needs many points. */
START_TEST(a_direction_that_is_not_followed_is_a_misfit)
{
    check_misfit(stretched_pattern(800, 3, 30, 1), "direction");
}
END_TEST

enum {
    CLUSTERS = 10,
    OFFSPRING = 8
};

/* Thomas's clusters in the unit square, whose centres come from a stream of their own. */
static void add_clusters(cdpp_dataset *data, uint64_t centres_seed, cdpp_rng *rng)
{
    double points[2 * CLUSTERS * OFFSPRING], *point = points;
    cdpp_rng centres = dpp_rng_seeded(centres_seed);
    cdpp_window *window = unit_box(2);
    for (size_t c = 0; c < CLUSTERS; c++) {
        double centre[2];
        dpp_window_draw(window, &centres, centre);
        for (size_t i = 0; i < 2 * OFFSPRING; i++)
            *point++ = centre[i % 2] + 0.03 * dpp_rng_normal(rng);
    }
    ck_ok(cdpp_dataset_add(data, window, points, CLUSTERS * OFFSPRING));
    cdpp_window_free(window);
}

static cdpp_dataset *clustered_patterns(size_t count, bool repeat, uint64_t seed)
{
    cdpp_rng rng = dpp_rng_seeded(seed);
    cdpp_dataset *data;
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_set_outside(data, CDPP_POLICY_DROP));
    for (size_t l = 0; l < count; l++)
        add_clusters(data, 100 * seed + (repeat ? 0 : l), &rng);
    return data;
}

/* Unguarded, the smooth trend would win by far, and explain the clusters away. */
START_TEST(clusters_are_not_taken_for_a_trend)
{
    cdpp_dataset *data = clustered_patterns(_i % 2 ? 4 : 1, false, 1 + _i / 2);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_AUTO, CDPP_TREND_AUTO),
                        *smooth = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_SMOOTH);
    ck_assert_double_gt(cdpp_likelihood_fit_log_likelihood(smooth) - cdpp_likelihood_fit_df(smooth),
                        cdpp_likelihood_fit_log_likelihood(fit) + 10);
    ck_assert_int_ne(cdpp_likelihood_fit_trend(fit), CDPP_TREND_SMOOTH);
    ck_assert(has_warning(fit, CDPP_WARNING_NO_REPULSION));
    cdpp_likelihood_fit_free(smooth);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(clusters_that_every_replicate_has_are_a_trend)
{
    cdpp_dataset *data = clustered_patterns(4, true, 1);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
    ck_assert_int_eq(cdpp_likelihood_fit_trend(fit), CDPP_TREND_SMOOTH);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_true_model_leaves_no_misfit);
    tcase_add_test(tests, a_density_that_is_not_followed_is_a_misfit);
    tcase_add_test(tests, a_direction_that_is_not_followed_is_a_misfit);
    tcase_add_loop_test(tests, clusters_are_not_taken_for_a_trend, 0, 4);
    tcase_add_test(tests, clusters_that_every_replicate_has_are_a_trend);
}
