/* A model that the library has never heard of, given by its table of operations alone.
 *
 * On [0, 1], it is a Poisson process of intensity nu, and with probability q one more point of
 * density phi^2 = 3 x^2. So K(x,y) = q phi(x) phi(y), and L has the one eigenvalue q / (1 - q). */
#include "harness/patterns.h"

#include "fit/handles.h"
#include "model/expansion.h"

static const double chance = 0.8;

struct toy {
    struct model model;
    double background;
};

static const struct model_operations toy_operations;

static double background_of(const struct model *model)
{
    return ((const struct toy *)model)->background;
}

static struct model *new_toy(const cdpp_window *window, double background)
{
    struct toy *toy = dpp_model_create(sizeof *toy, &toy_operations, (cdpp_model)99, window);
    ck_assert_ptr_nonnull(toy);
    toy->background = background;
    return &toy->model;
}

static struct numbers parameter(const struct model *model, cdpp_parameter which)
{
    return (struct numbers){&((const struct toy *)model)->background,
                            which == CDPP_PARAMETER_BACKGROUND};
}

static void write_toy(const struct model *model, struct writer *writer)
{
    dpp_write_double(writer, background_of(model));
}

/* By the method of moments. */
static cdpp_status refit(const struct model *model, struct patterns patterns, const struct job *job,
                         struct report *report, struct model **refitted)
{
    (void)job, (void)report;
    double mean = (double)dpp_patterns_total(patterns) / (double)patterns.count;
    *refitted = new_toy(model->window, mean - chance);
    return CDPP_OK;
}

/* Either no point is the extra one, or one of them is. */
static cdpp_status score(const struct model *model, struct patterns patterns, const struct job *job,
                         struct arena *scratch, double *scores, bool *exact)
{
    (void)job, (void)scratch, (void)exact;
    double nu = background_of(model);
    for (size_t l = 0; l < patterns.count; l++) {
        double sum = 1 - chance;
        for (size_t i = 0; i < patterns.items[l].count; i++)
            sum += chance * 3 * square(patterns.items[l].points[i]) / nu;
        scores[l] = (double)patterns.items[l].count * log(nu) - nu + log(sum);
    }
    return CDPP_OK;
}

static cdpp_status intensity(const struct model *model, const double *points, size_t count,
                             struct arena *scratch, double *values)
{
    (void)scratch;
    for (size_t i = 0; i < count; i++)
        values[i] = background_of(model) + chance * 3 * square(points[i]);
    return CDPP_OK;
}

static cdpp_status phi(const void *owner, struct matrix points, struct matrix values)
{
    (void)owner;
    for (size_t i = 0; i < points.rows; i++)
        *row_of(values, i) = sqrt(3) * *row_of(points, i);
    return CDPP_OK;
}

static cdpp_status expand(const struct model *model, struct arena *arena,
                          struct expansion *expansion)
{
    expansion->process.trend.kind = CDPP_TREND_NONE;
    expansion->process.background = background_of(model);
    expansion->functions = (struct eigenfunctions){
        .eigenvalues = &chance,
        .coefficients = matrix_over(COPY(arena, double, &(double){1}, 1), 1, 1),
        .blocks = 1,
        .ends = {1},
        .features = phi};
    return arena->status;
}

static const struct model_operations toy_operations = {
    .parameter = parameter,
    .write = write_toy,
    .refit = refit,
    .score = score,
    .intensity = intensity,
    .expansion = expand,
};

static cdpp_likelihood_fit *toy_fit(double background)
{
    cdpp_window *window = unit_box(1);
    cdpp_likelihood_fit *fit = dpp_arena_object(sizeof *fit);
    ck_assert_ptr_nonnull(fit);
    fit->model = new_toy(window, background);
    fit->report.pattern_count = 1;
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

/* Over draws from p, the mean of q / p is 1 for any other density q. */
START_TEST(it_is_sampled_and_scored)
{
    enum {
        COUNT = 4000
    };
    static double own[COUNT], other[COUNT];
    cdpp_likelihood_fit *fit = toy_fit(3), *rival = toy_fit(3.5);
    cdpp_dataset *patterns = draw(fit, COUNT);
    ck_ok(cdpp_likelihood_fit_score(fit, patterns, NULL, own, NULL));
    ck_ok(cdpp_likelihood_fit_score(rival, patterns, NULL, other, NULL));
    double ratio = 0, sum_of_places = 0;
    for (size_t l = 0; l < COUNT; l++) {
        ratio += exp(other[l] - own[l]) / COUNT;
        for (size_t i = 0; i < cdpp_dataset_pattern_size(patterns, l); i++)
            sum_of_places += cdpp_dataset_points(patterns, l)[i] / COUNT;
    }
    ck_assert_double_eq_tol(ratio, 1, 0.02);
    ck_assert_double_eq_tol(sum_of_places, 3 * 0.5 + chance * 0.75, 0.06);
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
    ck_ok(cdpp_envelope_create(fit, data, CDPP_SUMMARY_L, &options, &envelope));
    double p = cdpp_envelope_p_value(envelope);
    cdpp_envelope_free(envelope);
    return p;
}

START_TEST(it_is_checked)
{
    cdpp_likelihood_fit *fit = toy_fit(20);
    cdpp_dataset *own = draw(fit, 3), *regular = spaced_in_box(1, 3, 20, 0.03);
    ck_assert_double_gt(p_value(fit, own), 0.05);
    ck_assert_double_le(p_value(fit, regular), 0.02);
    cdpp_dataset_free(regular);
    cdpp_dataset_free(own);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* The mean of 25 counts has the variance (nu + q (1 - q)) / 25. */
START_TEST(it_is_bootstrapped)
{
    cdpp_likelihood_fit *fit = toy_fit(20);
    cdpp_dataset *data = draw(fit, 25);
    cdpp_bootstrap *bootstrap;
    cdpp_options options = *dpp_options_or_defaults(NULL);
    options.simulations = 399;
    double lower, upper, half_width = 1.96 * sqrt((20 + chance * (1 - chance)) / 25);
    ck_ok(cdpp_bootstrap_create(fit, data, &options, &bootstrap));
    ck_ok(cdpp_bootstrap_intensity(bootstrap, 0.95, &(double){0}, 1, &lower, &upper));
    ck_assert_double_eq_tol(lower, 20 - half_width, 0.4);
    ck_assert_double_eq_tol(upper, 20 + half_width, 0.4);
    cdpp_bootstrap_free(bootstrap);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_is_sampled_and_scored);
    tcase_add_test(tests, it_is_checked);
    if (is_brief())
        return;
    tcase_add_test(tests, it_is_bootstrapped);
}
