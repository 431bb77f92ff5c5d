/* A model that the library has never heard of, and no DPP, given by the core operations alone.
 *
 * It is Strauss's process on [0, 1]. With s the number of pairs closer than the range, n points
 * have the density z^n gamma^s / Z, where Z = sum_n c_n z^n and c_n = E[gamma^s | n] / n!. */
#include "harness/patterns.h"

#include "fit/handles.h"
#include "optimise/root.h"

#include <string.h>

enum {
    MOST = 40,    /* points; at the activities below, more have a chance under 1e-12 */
    TRIALS = 4000 /* for each c_n */
};

static const double range = 0.04, penalty = 0.25; /* gamma */

struct strauss {
    struct model model;
    double activity, log_normaliser, mean, variance;
};

static const struct model_operations strauss_operations;

static const struct strauss *as_strauss(const struct model *model)
{
    return (const struct strauss *)model;
}

static double pair_weight(const double *points, size_t count)
{
    double weight = 1;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            weight *= fabs(points[i] - points[j]) < range ? penalty : 1;
    return weight;
}

static const double *coefficients(void)
{
    static double c[MOST];
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t n = c[0] > 0 ? MOST : 0; n < MOST; n++)
        for (size_t trial = 0; trial < TRIALS; trial++) {
            double points[MOST];
            for (size_t i = 0; i < n; i++)
                points[i] = cdpp_rng_uniform(&rng);
            c[n] += pair_weight(points, n) / TRIALS / tgamma((double)n + 1);
        }
    return c;
}

static struct strauss at_activity(double z)
{
    double moments[3] = {0};
    for (size_t n = 0; n < MOST; n++)
        for (size_t k = 0; k < 3; k++)
            moments[k] += pow((double)n, (double)k) * coefficients()[n] * pow(z, (double)n);
    double mean = moments[1] / moments[0];
    return (struct strauss){.activity = z,
                            .log_normaliser = log(moments[0]),
                            .mean = mean,
                            .variance = moments[2] / moments[0] - square(mean)};
}

static struct model *new_strauss(const cdpp_window *window, double activity)
{
    struct strauss *made = dpp_model_create(sizeof *made, &strauss_operations, 99, window),
                   values = at_activity(activity);
    ck_assert_ptr_nonnull(made);
    made->model.homogeneous = true; /* but for the ends */
    made->activity = activity;
    made->log_normaliser = values.log_normaliser;
    made->mean = values.mean;
    made->variance = values.variance;
    return &made->model;
}

static struct numbers parameter(const struct model *model, cdpp_parameter which)
{
    return (struct numbers){&as_strauss(model)->mean, which == CDPP_PARAMETER_INTENSITY};
}

static cdpp_status estimates(const struct model *model, struct arena *arena, cdpp_estimates *table)
{
    return dpp_estimates_add(table, "activity", as_strauss(model)->activity, arena);
}

static cdpp_status intensity(const struct model *model, const double *points, size_t count,
                             struct arena *scratch, double *values)
{
    (void)points, (void)scratch;
    for (size_t i = 0; i < count; i++)
        values[i] = as_strauss(model)->mean;
    return CDPP_OK;
}

/* As at a low density. */
static cdpp_status pair_correlation(const struct model *model, struct pairs pairs,
                                    struct arena *scratch, double *values)
{
    (void)model, (void)scratch;
    for (size_t i = 0; i < pairs.count; i++)
        values[i] = pair_weight((double[]){pairs.x[i], pairs.y[i]}, 2);
    return CDPP_OK;
}

static cdpp_status expected_count(const struct model *model, struct arena *scratch, double *value)
{
    return intensity(model, NULL, 1, scratch, value);
}

static cdpp_status count_variance(const struct model *model, struct arena *scratch, double *value)
{
    (void)scratch;
    *value = as_strauss(model)->variance;
    return CDPP_OK;
}

static cdpp_status score(const struct model *model, struct patterns patterns, const struct job *job,
                         struct arena *scratch, double *scores, bool *exact)
{
    (void)job, (void)scratch;
    for (const struct pattern *p = patterns.items; p < patterns.items + patterns.count; p++)
        *scores++ = (double)p->count * log(as_strauss(model)->activity) +
                    log(pair_weight(p->points, p->count)) - as_strauss(model)->log_normaliser;
    *exact = false;
    return CDPP_OK;
}

/* By rejection from a Poisson process. */
static cdpp_status draw_strauss(const struct sampler *sampler, cdpp_rng *rng, const struct job *job,
                                struct arena *arena, struct pattern *pattern)
{
    (void)job;
    double *points = NEW(arena, double, MOST);
    TRY(arena->status);
    *pattern = (struct pattern){sampler->window, points, 0};
    do {
        pattern->count = min_size(dpp_rng_poisson(rng, as_strauss(sampler->model)->activity), MOST);
        for (size_t i = 0; i < pattern->count; i++)
            points[i] = cdpp_rng_uniform(rng);
    } while (cdpp_rng_uniform(rng) >= pair_weight(points, pattern->count));
    return CDPP_OK;
}

static cdpp_status sampler(const struct model *model, struct site site, const struct job *job,
                           struct sampler **made)
{
    (void)job;
    ck_assert_ptr_nonnull(dpp_sampler_create(sizeof **made, model, site.window, made));
    (*made)->draw = draw_strauss;
    (*made)->exact = true;
    return CDPP_OK;
}

static bool expects_fewer(const void *count, double activity)
{
    return at_activity(activity).mean < *(const double *)count;
}

/* The likelihood is greatest where the model expects the mean count. */
static cdpp_status refit(const struct model *model, struct fit_request request,
                         const struct job *job, struct report *report, struct model **refitted)
{
    (void)job, (void)report;
    double mean = (double)dpp_patterns_total(request.patterns) / (double)request.patterns.count;
    struct bracket found = dpp_bisect(expects_fewer, &mean, (struct bracket){0, 30}, 1e-3, 0);
    *refitted = new_strauss(model->window, found.high);
    return CDPP_OK;
}

static void write_strauss(const struct model *model, struct writer *writer)
{
    dpp_write_double(writer, as_strauss(model)->activity);
}

static const struct model_operations strauss_operations = {
    .name = "a Strauss model",
    .parameter = parameter,
    .estimates = estimates,
    .intensity = intensity,
    .pair_correlation = pair_correlation,
    .expected_count = expected_count,
    .count_variance = count_variance,
    .score = score,
    .sampler = sampler,
    .refit = refit,
    .write = write_strauss,
};

static cdpp_likelihood_fit *toy_fit(double activity)
{
    cdpp_window *window = unit_box(1);
    cdpp_likelihood_fit *fit = dpp_arena_object(sizeof *fit);
    ck_assert_ptr_nonnull(fit);
    fit->model = new_strauss(window, activity);
    cdpp_window_free(window);
    return fit;
}

static cdpp_dataset *draw(const cdpp_likelihood_fit *fit, size_t count)
{
    cdpp_sampler *sampler;
    cdpp_dataset *patterns;
    cdpp_rng rng = dpp_rng_seeded(1);
    ck_ok(cdpp_sampler_create(fit, NULL, NULL, &sampler));
    ck_ok(cdpp_sampler_draw(sampler, &rng, count, NULL, &patterns));
    cdpp_sampler_free(sampler);
    return patterns;
}

/* Over draws from p, the mean of q / p is 1 for any other density q. Here q / p has a standard
 * deviation near sqrt(Var n) log(1.1) = 0.2 and n one near 2.1, so over 4000 draws and as many
 * trials the means have errors of 0.005 and 0.05. The bounds are four of them. */
START_TEST(it_is_sampled_and_scored)
{
    enum {
        COUNT = 4000
    };
    static double own[COUNT], other[COUNT];
    cdpp_likelihood_fit *fit = toy_fit(10), *rival = toy_fit(11);
    cdpp_dataset *patterns = draw(fit, COUNT);
    ck_ok(cdpp_likelihood_fit_score(fit, patterns, NULL, own, NULL));
    ck_ok(cdpp_likelihood_fit_score(rival, patterns, NULL, other, NULL));
    double ratio = 0, count = 0;
    for (size_t l = 0; l < COUNT; l++) {
        ratio += exp(other[l] - own[l]) / COUNT;
        count += (double)cdpp_dataset_pattern_size(patterns, l) / COUNT;
    }
    ck_assert_double_eq_tol(ratio, 1, 0.02);
    ck_assert_double_eq_tol(count, as_strauss(fit->model)->mean, 0.2);
    cdpp_dataset_free(patterns);
    cdpp_likelihood_fit_free(rival);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

static double p_value(const cdpp_likelihood_fit *fit, const cdpp_dataset *data)
{
    cdpp_envelope *envelope;
    cdpp_options options = *dpp_options_or_defaults(NULL);
    options.simulations = 99;
    ck_ok(cdpp_envelope_create_combined(fit, data, &options, &envelope));
    double p = cdpp_envelope_p_value(envelope);
    cdpp_envelope_free(envelope);
    return p;
}

START_TEST(it_is_checked)
{
    cdpp_likelihood_fit *fit = toy_fit(10);
    cdpp_dataset *own = draw(fit, 40), *regular = spaced_in_box(1, 40, 7, 0.08);
    ck_assert_double_gt(p_value(fit, own), 0.05);
    ck_assert_double_le(p_value(fit, regular), 0.02);
    cdpp_dataset_free(regular);
    cdpp_dataset_free(own);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* Draws that the fit then takes for its data. */
static cdpp_dataset *draw_as_fitted(cdpp_likelihood_fit *fit, size_t count)
{
    cdpp_dataset *data = draw(fit, count);
    fit->report.pattern_count = count;
    fit->report.mean_count = (double)dpp_patterns_total(dpp_dataset_patterns(data)) / (double)count;
    return data;
}

/* The refitted intensity is the mean of 25 counts. Its quantiles, from 399 refits, have errors of
 * 0.14 of its standard deviation of 0.42, and the model's mean one of 0.04: four of them are 0.3.
 */
START_TEST(it_is_bootstrapped)
{
    cdpp_likelihood_fit *fit = toy_fit(10);
    cdpp_dataset *data = draw_as_fitted(fit, 25);
    cdpp_bootstrap *bootstrap;
    cdpp_options options = *dpp_options_or_defaults(NULL);
    options.simulations = 399;
    double lower, upper, mean = as_strauss(fit->model)->mean,
                         half_width = 1.96 * sqrt(as_strauss(fit->model)->variance / 25);
    ck_ok(cdpp_bootstrap_create(fit, data, &options, &bootstrap));
    ck_ok(cdpp_bootstrap_intensity(bootstrap, 0.95, &(double){0}, 1, &lower, &upper));
    ck_assert_double_eq_tol(lower, mean - half_width, 0.3);
    ck_assert_double_eq_tol(upper, mean + half_width, 0.3);
    ck_ok(
        cdpp_bootstrap_pair_correlation(bootstrap, 0.95, &(double){range / 4}, 1, &lower, &upper));
    ck_assert_double_eq_tol(lower, penalty, 1e-9);
    cdpp_bootstrap_free(bootstrap);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

static void check_refusal(cdpp_status status, const char *message)
{
    ck_assert_int_eq(status, CDPP_ERROR_UNSUPPORTED);
    ck_assert_msg(strstr(cdpp_last_error(), message), "%s", cdpp_last_error());
}

START_TEST(what_it_lacks_is_refused)
{
    cdpp_likelihood_fit *fit = toy_fit(10);
    cdpp_dataset *data = draw_as_fitted(fit, 3);
    cdpp_correlation_fit *correlation;
    cdpp_inference *inference;
    cdpp_sampler *given;
    double x = 0.5, value;
    size_t count;
    ck_ok(cdpp_correlation_fit_create(fit, 1, NULL, &correlation));
    check_refusal(cdpp_correlation_fit_evaluate(correlation, &x, &x, 1, &value),
                  "a Strauss model has no correlation kernel, since it is not determinantal");
    check_refusal(cdpp_likelihood_fit_evaluate(fit, &x, &x, 1, &value), "no likelihood kernel");
    check_refusal(cdpp_likelihood_fit_log_determinant(fit, NULL, &value), "no determinant");
    check_refusal(cdpp_correlation_fit_eigenvalues(correlation, &value, 1, &count),
                  "no eigenvalues");
    check_refusal(cdpp_correlation_fit_spectral_density(correlation, &x, 1, &value), "no spectral");
    check_refusal(cdpp_inference_create(fit, data, NULL, &inference),
                  "a Strauss model has no intervals");
    check_refusal(cdpp_conditional_sampler_create(fit, data, 0, NULL, NULL, &given), "conditioned");
    cdpp_correlation_fit_free(correlation);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_is_sampled_and_scored);
    tcase_add_test(tests, it_is_checked);
    tcase_add_test(tests, it_is_bootstrapped);
    tcase_add_test(tests, what_it_lacks_is_refused);
}
