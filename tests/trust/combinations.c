/* Every kind of model, in every kind of window, through every operation of the public API. What two
 * operations both know must agree, and what a model lacks must be refused with a reason.
 *
 * Each model is tried in one window, or in all if CDPP_SLOW is set. CDPP_CASE keeps the cases whose
 * names hold that text, such as "smooth map in a mask". */
#include "expectations.h"
#include "harness/fits.h"

#include "support/numbers.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    DRAWS = 60,
    PROBES = 2000,
    SIMULATIONS = 19,
    REFIT_COUNT = 3,
    ROOM = 512 /* for the points of a pattern, or for eigenvalues */
};

/* In standard errors. Of the thorough run's 450 such comparisons, chance fails one in 300 runs. */
static const double deviations = 4.5;

/* The Monte Carlo errors that a Gibbs model aims for: of a fit's log-likelihood, and of a score. */
static const double fit_error = 0.8, score_error = 0.42;

/* The score of a pattern under a model; NaN, and a fault, if there is none. */
static double score_of(const struct specimen *s, const cdpp_likelihood_fit *fit,
                       const cdpp_dataset *data, size_t pattern)
{
    double scores[MOST_PATTERNS];
    return DOES(s, cdpp_likelihood_fit_score(fit, data, NULL, scores, NULL)) ? scores[pattern]
                                                                             : NAN;
}

static size_t keep_inside(const cdpp_window *window, const double *points, size_t count,
                          double *kept)
{
    size_t d = cdpp_window_dimension(window), found = 0;
    for (size_t i = 0; i < count; i++) {
        int inside;
        ck_ok(cdpp_window_contains(window, points + i * d, 1, &inside));
        if (inside && kept)
            memcpy(kept + found * d, points + i * d, d * sizeof *kept);
        found += inside;
    }
    return found;
}

static size_t count_inside(const cdpp_window *window, const cdpp_dataset *data)
{
    size_t count = 0;
    for (size_t l = 0; l < cdpp_dataset_pattern_count(data); l++)
        count += keep_inside(window, cdpp_dataset_points(data, l),
                             cdpp_dataset_pattern_size(data, l), NULL);
    return count;
}

/* The first pattern, as it is seen through a window. */
static cdpp_dataset *seen_through(const struct specimen *s, const cdpp_window *window)
{
    double points[3 * ROOM];
    size_t count = keep_inside(window, cdpp_dataset_points(s->h.dataset, 0),
                               cdpp_dataset_pattern_size(s->h.dataset, 0), points);
    cdpp_dataset *seen;
    ck_ok(cdpp_dataset_create(&seen));
    ck_ok(cdpp_dataset_add(seen, window, points, count));
    return seen;
}

/* With a fixed seed. It takes over the sampler, and gives NULL after a fault. */
static cdpp_dataset *draw_from(const struct specimen *s, cdpp_sampler *sampler, size_t count)
{
    cdpp_rng *rng;
    cdpp_dataset *drawn = NULL;
    ck_ok(cdpp_rng_create(2, &rng));
    DOES(s, cdpp_sampler_draw(sampler, rng, count, NULL, &drawn));
    cdpp_rng_free(rng);
    cdpp_sampler_free(sampler);
    return drawn;
}

static cdpp_dataset *draws_of(const struct specimen *s, const cdpp_likelihood_fit *fit,
                              size_t count)
{
    cdpp_sampler *sampler;
    return DOES(s, cdpp_sampler_create(fit, NULL, NULL, &sampler)) ? draw_from(s, sampler, count)
                                                                   : NULL;
}

static double expected_count(const struct specimen *s)
{
    double count = NAN;
    DOES(s, cdpp_correlation_fit_expected_count(s->h.correlation_fit, &count));
    return count;
}

/* The operations */

static void it_is_what_was_asked_for(struct specimen *s)
{
    const cdpp_likelihood_fit *fit = s->h.likelihood_fit;
    const struct design *design = s->design;
    EXPECT(s, !design->model || cdpp_likelihood_fit_model(fit) == design->model, "another model");
    EXPECT(s, !design->trend || cdpp_likelihood_fit_trend(fit) == design->trend, "another trend");
    EXPECT(s, !design->geometry || cdpp_likelihood_fit_geometry(fit) == design->geometry,
           "another geometry");
    size_t relative = cdpp_likelihood_fit_parameter_size(fit, CDPP_PARAMETER_RELATIVE_INTENSITIES);
    EXPECT(s, relative == (design->is_separate ? s->patterns : 0), "%zu intensities", relative);
}

/* The header promises 0.1 for each hundred points, which is taken here for fewer too. Known fault:
 * a fit cuts the spectrum lower than a score does, which costs a hard core up to the 0.3 of
 * tests/process/dense.c. Each separate intensity beyond the first adds Cox and Reid's
 * log(1 - strength) / 2. */
static void the_likelihood_is_the_sum_of_the_scores(struct specimen *s)
{
    const cdpp_likelihood_fit *fit = s->h.likelihood_fit;
    const cdpp_model model = cdpp_likelihood_fit_model(fit);
    double found = cdpp_likelihood_fit_log_likelihood(fit), sum = 0;
    for (size_t l = 0; l < s->patterns; l++) {
        cdpp_likelihood_fit *own;
        if (!DOES(s, cdpp_likelihood_fit_create_for_pattern(fit, s->h.dataset, l, &own)))
            return;
        sum += score_of(s, own, s->h.dataset, l);
        cdpp_likelihood_fit_free(own);
    }
    if (s->design->is_separate && model != CDPP_MODEL_GIBBS)
        sum += (double)(s->patterns - 1) * log1p(-estimate_of(fit, "strength")) / 2;
    if (s->design->is_built)
        EXPECT(s, isnan(found) && isfinite(sum), "the likelihood is %g, the score %g", found, sum);
    else if (model == CDPP_MODEL_GIBBS)
        expect_near(s, "the log-likelihood", found, sum,
                    deviations * sqrt((double)s->patterns) * hypot(fit_error, score_error));
    else if (model == CDPP_MODEL_POISSON || model == CDPP_MODEL_RKHS)
        expect_near(s, "the log-likelihood", found, sum, 1e-6);
    else
        expect_known(s, "the log-likelihood", found, sum, 0.1, 0.3);
}

/* The integral of the intensity over a window, by Monte Carlo, and its standard error. */
static double integrate_intensity(struct specimen *s, const cdpp_window *window, double *error)
{
    static double points[3 * PROBES], values[PROBES];
    const double *lower = cdpp_window_lower(window), *upper = cdpp_window_upper(window);
    for (size_t count = 0; count < PROBES;) {
        double *point = points + count * s->dimension;
        for (size_t k = 0; k < s->dimension; k++)
            point[k] = lower[k] + (upper[k] - lower[k]) * cdpp_rng_uniform(s->h.rng);
        count += keep_inside(window, point, 1, NULL);
    }
    DOES(s, cdpp_correlation_fit_intensity(s->h.correlation_fit, points, PROBES, values));
    double volume = cdpp_window_volume(window), mean = 0, variance = 0;
    for (size_t i = 0; i < PROBES; i++)
        mean += values[i] / PROBES;
    for (size_t i = 0; i < PROBES; i++)
        variance += square(values[i] - mean) / (PROBES - 1);
    *error = volume * sqrt(variance / PROBES);
    return volume * mean;
}

/* Quadrature is allowed 0.1%, and the fit's count 3%, as in the accuracy tables. */
static void the_intensity_gives_the_expected_count(struct specimen *s)
{
    double count = expected_count(s), error, integral = integrate_intensity(s, s->h.window, &error);
    double seen = (double)count_inside(s->h.window, s->h.dataset) / (double)s->patterns;
    expect_near(s, "the intensity's integral", integral, count, deviations * error + 1e-3 * count);
    expect_near(s, "the expected count against the data's", count, seen, 0.03 * seen);
}

/* In the part, a count's variance is at most its mean, beside what separate intensities add. */
static void draws_have_the_expected_count(struct specimen *s)
{
    cdpp_dataset *drawn = draws_of(s, s->h.likelihood_fit, DRAWS);
    double count = expected_count(s), variance, error,
           part = integrate_intensity(s, s->part, &error);
    if (drawn && DOES(s, cdpp_correlation_fit_count_variance(s->h.correlation_fit, &variance))) {
        double shared = greater(variance - count, 0) * square(part / count);
        expect_near(s, "the draws' count", (double)count_inside(s->h.window, drawn) / DRAWS, count,
                    deviations * sqrt(variance / DRAWS));
        expect_near(s, "the draws' count in a part", (double)count_inside(s->part, drawn) / DRAWS,
                    part, deviations * sqrt((part + shared) / DRAWS + square(error)));
    }
    cdpp_dataset_free(drawn);
}

/* g = 1 - k^2 / (rho rho'), and a(x,y)^2 <= a(x,x) a(y,y). */
static void the_kernels_give_the_pair_correlation(struct specimen *s)
{
    const cdpp_correlation_fit *correlation = s->h.correlation_fit;
    const cdpp_likelihood_fit *fit = s->h.likelihood_fit;
    double g, k, rho[2], a[3];
    if (DOES(s, cdpp_correlation_fit_pair_correlation(correlation, s->here, s->there, 1, &g)) &&
        DOES(s, cdpp_correlation_fit_intensity(correlation, s->here, 1, rho)) &&
        DOES(s, cdpp_correlation_fit_intensity(correlation, s->there, 1, rho + 1)) &&
        OFFERS(s, KERNELS, cdpp_correlation_fit_evaluate(correlation, s->here, s->there, 1, &k)))
        expect_near(s, "the pair correlation", g, 1 - k * k / (rho[0] * rho[1]), 1e-9);
    if (OFFERS(s, KERNELS, cdpp_likelihood_fit_evaluate(fit, s->here, s->here, 1, a)) &&
        DOES(s, cdpp_likelihood_fit_evaluate(fit, s->there, s->there, 1, a + 1)) &&
        DOES(s, cdpp_likelihood_fit_evaluate(fit, s->here, s->there, 1, a + 2)))
        EXPECT(s, a[0] >= 0 && square(a[2]) <= a[0] * a[1] * (1 + 1e-9), "a is not positive");
}

/* The sum of the eigenvalues is at most the expected count, and that of -log(1 - eigenvalue) at
 * most log det(I + L): the smallest ones, and the background, are left out. */
static void the_eigenvalues_give_the_determinant(struct specimen *s)
{
    double values[ROOM], log_det, trace = 0, sum = 0;
    size_t count = 0;
    OFFERS(s, KERNELS,
           cdpp_correlation_fit_eigenvalues(s->h.correlation_fit, values, ROOM, &count));
    if (!OFFERS(s, KERNELS,
                cdpp_likelihood_fit_log_determinant(s->h.likelihood_fit, NULL, &log_det)))
        return;
    for (size_t i = 0; i < min_size(count, ROOM); i++) {
        EXPECT(s, values[i] >= 0 && values[i] < 1 && (i == 0 || values[i] <= values[i - 1]),
               "eigenvalue %zu is %g", i, values[i]);
        trace += values[i];
        sum -= log1p(-values[i]);
    }
    EXPECT(s, trace <= 1.001 * expected_count(s), "the eigenvalues sum to %g", trace);
    EXPECT(s, sum <= 1.001 * log_det, "the eigenvalues give %g, over %g", sum, log_det);
}

static bool is_same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b)) || fabs(a - b) <= 1e-9 * fabs(a);
}

static void expect_same_estimates(const struct specimen *s, const cdpp_estimates *a,
                                  const cdpp_estimates *b)
{
    EXPECT(s, cdpp_estimates_count(a) == cdpp_estimates_count(b), "loading changed the estimates");
    for (size_t i = 0; i < cdpp_estimates_count(a); i++)
        EXPECT(s,
               is_same(cdpp_estimates_value(a, i), cdpp_estimates_value(b, i)) &&
                   is_same(cdpp_estimates_upper(a, i), cdpp_estimates_upper(b, i)),
               "loading changed %s", cdpp_estimates_name(a, i));
}

static void expect_same_draws(const struct specimen *s, const cdpp_likelihood_fit *loaded)
{
    cdpp_dataset *a = draws_of(s, s->h.likelihood_fit, 1), *b = draws_of(s, loaded, 1);
    size_t count = cdpp_dataset_pattern_size(a, 0);
    bool same = count == cdpp_dataset_pattern_size(b, 0);
    for (size_t i = 0; same && i < count * s->dimension; i++)
        same = is_same(cdpp_dataset_points(a, 0)[i], cdpp_dataset_points(b, 0)[i]);
    EXPECT(s, same, "loading changed a draw");
    cdpp_dataset_free(a);
    cdpp_dataset_free(b);
}

static void saving_and_loading_change_nothing(struct specimen *s)
{
    const cdpp_likelihood_fit *fit = s->h.likelihood_fit;
    size_t size = cdpp_likelihood_fit_saved_size(fit);
    unsigned char *bytes = calloc(2, size);
    cdpp_likelihood_fit *loaded = NULL;
    if (DOES(s, cdpp_likelihood_fit_save_bytes(fit, bytes, size)) &&
        DOES(s, cdpp_likelihood_fit_load_bytes(bytes, size, s->h.options, &loaded)) &&
        DOES(s, cdpp_likelihood_fit_save_bytes(loaded, bytes + size, size))) {
        EXPECT(s, memcmp(bytes, bytes + size, size) == 0, "a loaded model saves other bytes");
        expect_near(s, "a loaded model's score", score_of(s, loaded, s->h.dataset, 0),
                    score_of(s, fit, s->h.dataset, 0), 1e-9);
        expect_same_estimates(s, cdpp_likelihood_fit_estimates(fit),
                              cdpp_likelihood_fit_estimates(loaded));
        expect_same_draws(s, loaded);
    }
    cdpp_likelihood_fit_free(loaded);
    free(bytes);
}

/* p(whole) = p(part) p(rest | part), under the model of the first pattern. Each of the three scores
 * is good to 0.003, as tests/process/dense.c shows. Known fault: in far parts they are less good.
 */
static void conditioning_obeys_the_chain_rule(struct specimen *s)
{
    cdpp_dataset *seen = seen_through(s, s->part), *whole = seen_through(s, s->h.window);
    cdpp_likelihood_fit *own = NULL;
    cdpp_sampler *sampler;
    double part, rest;
    DOES(s, cdpp_likelihood_fit_create_for_pattern(s->h.likelihood_fit, s->h.dataset, 0, &own));
    bool has_part =
        OFFERS(s, OTHER_WINDOWS, cdpp_likelihood_fit_score(own, seen, NULL, &part, NULL));
    if (OFFERS(s, CONDITIONING, cdpp_conditional_score(own, seen, 0, whole, NULL, &rest, NULL))) {
        EXPECT(s, isfinite(rest), "the conditional score is %g", rest);
        if (s->design->features & POTENTIAL)
            expect_near(s, "the chain rule", part + rest, score_of(s, own, whole, 0),
                        deviations * sqrt(3) * score_error);
        else if (has_part)
            expect_known(s, "the chain rule", part + rest, score_of(s, own, whole, 0), 0.009,
                         s->site == FAR_PARTS ? 0.03 : 0.009);
    }
    if (OFFERS(s, CONDITIONING,
               cdpp_conditional_sampler_create(own, seen, 0, NULL, NULL, &sampler))) {
        cdpp_dataset *drawn = draw_from(s, sampler, 3);
        EXPECT(s, count_inside(s->part, drawn) == 0 && count_inside(s->h.window, drawn) > 0,
               "conditional draws do not fill just the rest");
        cdpp_dataset_free(drawn);
    }
    cdpp_likelihood_fit_free(own);
    cdpp_dataset_free(whole);
    cdpp_dataset_free(seen);
}

static void intervals_have_width_unless_held(struct specimen *s)
{
    if (!OFFERS(s, INTERVALS,
                cdpp_inference_create(s->h.likelihood_fit, s->h.dataset, s->h.options,
                                      &s->h.inference)))
        return;
    const cdpp_estimates *table = cdpp_inference_estimates(s->h.inference);
    EXPECT(s, cdpp_estimates_count(table) >= 3, "there are too few estimates");
    for (size_t i = 0; i < cdpp_estimates_count(table); i++) {
        const char *name = cdpp_estimates_name(table, i);
        double lower = cdpp_estimates_lower(table, i), value = cdpp_estimates_value(table, i),
               upper = cdpp_estimates_upper(table, i);
        bool held = s->design->held && strcmp(name, s->design->held) == 0;
        bool wide = upper - lower > 1e-3 * fabs(value);
        EXPECT(s, lower <= value && value <= upper && wide != held, "%s is %g in [%g, %g]", name,
               value, lower, upper);
    }
    double p = cdpp_inference_p_value(s->h.inference);
    EXPECT(s, p > 0 && p <= 1, "the p-value of repulsion is %g", p);
}

static void bands_have_width(struct specimen *s)
{
    double lower, upper, r = s->spacing / 4;
    bool held = s->design->held && strcmp(s->design->held, "intensity") == 0;
    ck_ok(cdpp_options_set_simulations(s->h.options, REFIT_COUNT));
    bool made = OFFERS(
        s, REFITS,
        cdpp_bootstrap_create(s->h.likelihood_fit, s->h.dataset, s->h.options, &s->h.bootstrap));
    ck_ok(cdpp_options_set_simulations(s->h.options, SIMULATIONS));
    if (made && DOES(s, cdpp_bootstrap_intensity(s->h.bootstrap, 0.95, s->here, 1, &lower, &upper)))
        EXPECT(s, lower >= 0 && (lower < upper) != held && isfinite(upper),
               "the intensity's band is [%g, %g]", lower, upper);
    if (made &&
        DOES(s, cdpp_bootstrap_pair_correlation(s->h.bootstrap, 0.95, &r, 1, &lower, &upper)))
        EXPECT(s, lower >= 0 && lower < upper && isfinite(upper), "g's band is [%g, %g]", lower,
               upper);
}

static void it_can_be_checked(struct specimen *s)
{
    struct handles *h = &s->h;
    double residual, error, k;
    if (DOES(s, cdpp_envelope_create_combined(h->likelihood_fit, h->dataset, h->options,
                                              &h->envelope))) {
        double p = cdpp_envelope_p_value(h->envelope);
        EXPECT(s, p >= 1.0 / (SIMULATIONS + 1) && p <= 1, "the check's p-value is %g", p);
    }
    if (DOES(s, cdpp_residuals_create(h->correlation_fit, h->dataset, 0, NULL, &h->residuals)) &&
        DOES(s, cdpp_residuals_evaluate(h->residuals, s->here, 1, &residual, &error)))
        EXPECT(s, fabs(residual) < deviations * error, "a residual is %g +- %g", residual, error);
    if (DOES(s,
             cdpp_correlation_fit_summary(h->correlation_fit, CDPP_SUMMARY_K, &s->spacing, 1, &k)))
        EXPECT(s, k > 0 && isfinite(k), "K is %g", k);
}

static void it_refuses_just_what_it_lacks(struct specimen *s)
{
    const cdpp_likelihood_fit *fit = s->h.likelihood_fit;
    const cdpp_correlation_fit *correlation = s->h.correlation_fit;
    struct handles own = {0};
    double a, b, frequency = 0.1;
    if (OFFERS(s, SPECTRUM, cdpp_correlation_fit_spectral_density(correlation, &frequency, 1, &a)))
        EXPECT(s, a >= 0 && a <= 1, "the spectral density is %g", a);
    if (OFFERS(s, POTENTIAL, cdpp_correlation_fit_potential(correlation, &(double){0}, 1, &a)))
        EXPECT(s, a > 0 && isfinite(a), "the potential at 0 is %g", a);
    OFFERS(s, OTHER_WINDOWS, cdpp_sampler_create(fit, s->part, NULL, &own.sampler));
    OFFERS(s, PAPERS_BOUNDS, cdpp_likelihood_fit_log_determinant_bound(fit, 100, 0.1, &a, &b));
    OFFERS(s, PAPERS_BOUNDS, cdpp_correlation_fit_nodes_needed(correlation, 0.1, 0.1, &a));
    OFFERS(s, PAPERS_BOUNDS, cdpp_correlation_fit_create(fit, 2, NULL, &own.correlation_fit));
    free_handles(&own);
}

static int say_stop(void *asked)
{
    return *(bool *)asked = true;
}

/* Work that is always quick need not ask, but no call may go on once it is told to stop. */
static void expect_stop(const struct specimen *s, bool must_ask, bool *asked, cdpp_status status,
                        const char *call)
{
    EXPECT(s, (status == CDPP_ERROR_CANCELLED) == *asked && (*asked || !must_ask),
           "%s %s whether to stop, and gave %s", call, *asked ? "asked" : "did not ask",
           cdpp_status_name(status));
    *asked = false;
}

static void long_work_can_be_cancelled(struct specimen *s)
{
    const cdpp_likelihood_fit *fit = s->h.likelihood_fit;
    const cdpp_dataset *data = s->h.dataset;
    const unsigned features = s->design->features;
    const bool interacts = cdpp_likelihood_fit_model(fit) != CDPP_MODEL_POISSON;
    cdpp_options *options = s->h.options;
    struct handles own = {0};
    double scores[MOST_PATTERNS];
    bool asked = false;
    ck_ok(cdpp_sampler_create(fit, NULL, NULL, &own.sampler));
    ck_ok(cdpp_options_set_cancel(options, say_stop, &asked));
#define STOPS(must_ask, call) expect_stop(s, must_ask, &asked, call, #call)
    STOPS(interacts && !s->design->is_built, fit_specimen(s, &own.likelihood_fit));
    STOPS(interacts, cdpp_likelihood_fit_score(fit, data, options, scores, NULL));
    STOPS(false, cdpp_likelihood_fit_log_determinant(fit, options, scores));
    STOPS(true, cdpp_sampler_draw(own.sampler, s->h.rng, 2, options, &own.dataset));
    STOPS(true, cdpp_envelope_create_combined(fit, data, options, &own.envelope));
    STOPS(features & INTERVALS, cdpp_inference_create(fit, data, options, &own.inference));
    STOPS(features & REFITS, cdpp_bootstrap_create(fit, data, options, &own.bootstrap));
    ck_ok(cdpp_options_set_cancel(options, NULL, NULL));
    free_handles(&own);
}

static void (*const operations[])(struct specimen *) = {
    it_is_what_was_asked_for,
    the_likelihood_is_the_sum_of_the_scores,
    the_intensity_gives_the_expected_count,
    draws_have_the_expected_count,
    the_kernels_give_the_pair_correlation,
    the_eigenvalues_give_the_determinant,
    saving_and_loading_change_nothing,
    conditioning_obeys_the_chain_rule,
    intervals_have_width_unless_held,
    bands_have_width,
    it_can_be_checked,
    it_refuses_just_what_it_lacks,
    long_work_can_be_cancelled,
};

static void examine(struct specimen *s)
{
    cdpp_status status = fit_specimen(s, &s->h.likelihood_fit);
    if (s->dimension == s->design->missing_dimension) {
        EXPECT(s, status == CDPP_ERROR_UNSUPPORTED && strstr(cdpp_last_error(), "dimension"),
               "the fit gave %s", cdpp_status_name(status));
        return;
    }
    if (!answers(s, 0, status, "the fit") ||
        !DOES(s, cdpp_correlation_fit_create(s->h.likelihood_fit, 1, NULL, &s->h.correlation_fit)))
        return;
    ck_ok(cdpp_options_set_simulations(s->h.options, SIMULATIONS));
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        operations[i](s);
}

static bool is_wanted(const struct specimen *s)
{
    const char *text = getenv("CDPP_CASE");
    if (text)
        return strstr(s->name, text) != NULL;
    if (is_thorough() || s->dimension == s->design->missing_dimension)
        return true;
    return s->site == s->design->site && (!is_brief() || (s->design - designs) % 3 == 0);
}

START_TEST(all_operations_agree)
{
    struct specimen s = specimen_of(&designs[_i / SITES], _i % SITES);
    faults = 0;
    if (is_wanted(&s))
        examine(&s);
    free_specimen(&s);
    ck_assert_msg(faults == 0, "%s has %d faults", s.name, faults);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, all_operations_agree, 0, (int)design_count * SITES);
}
