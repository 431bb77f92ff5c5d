/* A fit knows its own data, and inference takes no other. */
#include "harness/patterns.h"

#include "fit/handles.h"

static cdpp_likelihood_fit *saved_fit(const cdpp_dataset *data, uint64_t format)
{
    static unsigned char bytes[1 << 12];
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_NONE), *loaded;
    fit->loaded_version = format;
    ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes, sizeof bytes));
    ck_ok(
        cdpp_likelihood_fit_load_bytes(bytes, cdpp_likelihood_fit_saved_size(fit), NULL, &loaded));
    cdpp_likelihood_fit_free(fit);
    return loaded;
}

/* The patterns and their points in reverse order, rounded to multiples of `step`. */
static cdpp_dataset *reversed(const cdpp_dataset *data, const cdpp_window *window, double step,
                              cdpp_policy duplicates, uint64_t seed)
{
    cdpp_dataset *copy;
    double points[600];
    size_t d = cdpp_window_dimension(window);
    ck_ok(cdpp_dataset_create(&copy) || cdpp_dataset_set_duplicates(copy, duplicates) ||
          cdpp_dataset_set_seed(copy, seed));
    for (size_t p = cdpp_dataset_pattern_count(data); p-- > 0;) {
        size_t count = cdpp_dataset_pattern_size(data, p);
        for (size_t i = 0; i < count * d; i++)
            points[i] =
                step * round(cdpp_dataset_points(data, p)[(count - 1 - i / d) * d + i % d] / step);
        ck_ok(cdpp_dataset_add(copy, window, points, count));
    }
    return copy;
}

static void expect(const cdpp_likelihood_fit *fit, cdpp_dataset *data, const char *refusal)
{
    cdpp_inference *inference;
    cdpp_bootstrap *bootstrap;
    if (refusal) {
        ck_refused(cdpp_inference_create(fit, data, NULL, &inference), CDPP_ERROR_DATA, refusal);
        ck_refused(cdpp_bootstrap_create(fit, data, NULL, &bootstrap), CDPP_ERROR_DATA, refusal);
    } else {
        ck_ok(cdpp_likelihood_fit_check_data(fit, data));
    }
    cdpp_dataset_free(data);
}

/* A step of 2^-17 is under a thousandth of the spacing of 100 points, even on a line. */
START_TEST(only_the_fitted_data_are_taken)
{
    size_t d = (size_t)_i;
    const double step = 0x1p-17, gap = 2 * step;
    cdpp_window *box = unit_box(d), *larger;
    ck_ok(cdpp_window_create_box(d, (double[]){0, 0, 0}, (double[]){1.05, 1, 1}, &larger));
    cdpp_dataset *data = spaced_patterns(box, 2, 100, gap, 1);
    cdpp_likelihood_fit *fit = saved_fit(data, DPP_FORMAT_VERSION), *old = saved_fit(data, 3);
    expect(fit, reversed(data, box, step, CDPP_POLICY_REFUSE, 1), NULL);
    expect(fit, reversed(data, larger, step, CDPP_POLICY_REFUSE, 1), "these have 2.1");
    for (uint64_t seed = 2; seed < 30; seed++)
        expect(fit, spaced_patterns(box, 2, 100, gap, seed), "in other places");
    expect(fit, spaced_patterns(box, 1, 200, gap, 1),
           "200 points in 2 patterns, and these are 200 in 1");
    expect(old, spaced_patterns(box, 2, 100, gap, 2), NULL);
    expect(old, spaced_patterns(box, 2, 101, gap, 1), "these are 202 in 2");
    expect(old, data, NULL);
    cdpp_likelihood_fit_free(old);
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(larger);
    cdpp_window_free(box);
}
END_TEST

START_TEST(jitter_may_have_another_seed)
{
    cdpp_dataset *exact = spaced_in_box(2, 1, 300, 0);
    const cdpp_window *box = cdpp_dataset_window(exact, 0);
    cdpp_dataset *data = reversed(exact, box, 0x1p-5, CDPP_POLICY_JITTER, 1);
    cdpp_likelihood_fit *fit = saved_fit(data, DPP_FORMAT_VERSION);
    expect(fit, reversed(exact, box, 0x1p-5, CDPP_POLICY_JITTER, 2), NULL);
    expect(fit, reversed(exact, box, 0x1p-5, CDPP_POLICY_DROP, 1), "drop the same points");
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_dataset_free(exact);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_the_fitted_data_are_taken, 1, 4);
    tcase_add_test(tests, jitter_may_have_another_seed);
}
