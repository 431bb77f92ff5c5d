/* Where the points fall: their intensity, and their pairs. */
#include "harness/models.h"

/* The mean number of pairs at a distance in [from, to). */
static struct tally pairs_between(const cdpp_dataset *patterns, double from, double to)
{
    struct tally tally = {0};
    for (size_t l = 0; l < cdpp_dataset_pattern_count(patterns); l++) {
        const double *x = cdpp_dataset_points(patterns, l);
        double pairs = 0;
        for (size_t i = 0; i < cdpp_dataset_pattern_size(patterns, l); i++) {
            for (size_t j = 0; j < i; j++) {
                double squared = squared_distance(x + 2 * i, x + 2 * j, 2);
                pairs += squared >= from * from && squared < to * to;
            }
        }
        tally_add(&tally, pairs);
    }
    return tally;
}

/* Two uniform points of the unit square are r <= 1 apart with density 2 r (pi - 4 r + r^2). */
static void check_pairs(const cdpp_dataset *patterns, double intensity, double (*kernel)(double r))
{
    const double width = 0.04, steps = 200;
    for (int bin = 0; bin < 10; bin++) {
        double expected = 0;
        for (int i = 0; i < steps; i++) {
            double r = width * (bin + (i + 0.5) / steps);
            expected += r * (DPP_PI - 4 * r + r * r) * (1 - square(kernel(r))) * width / steps;
        }
        struct tally pairs = pairs_between(patterns, width * bin, width * (bin + 1));
        ck_mean(pairs, square(intensity) * expected);
    }
}

static double count_in(const cdpp_dataset *patterns, size_t pattern, const double *lower,
                       const double *upper)
{
    const double *x = cdpp_dataset_points(patterns, pattern);
    double count = 0;
    for (size_t i = 0; i < cdpp_dataset_pattern_size(patterns, pattern); i++, x += 2)
        count += x[0] >= lower[0] && x[0] < upper[0] && x[1] >= lower[1] && x[1] < upper[1];
    return count;
}

static struct tally counts_in(const cdpp_dataset *patterns, const double *lower,
                              const double *upper)
{
    struct tally tally = {0};
    for (size_t l = 0; l < cdpp_dataset_pattern_count(patterns); l++)
        tally_add(&tally, count_in(patterns, l, lower, upper));
    return tally;
}

static const double cuts[] = {0, 0.03, 0.15, 0.5, 0.85, 0.97, 1};

/* In every cell of a grid that is fine at the border, against the midpoint rule. */
static void check_intensity(const cdpp_dataset *patterns, const cdpp_likelihood_fit *fit)
{
    enum {
        SIDE = 16
    };
    cdpp_correlation_fit *correlation = NULL;
    ck_ok(cdpp_correlation_fit_create(fit, 1, NULL, &correlation));
    for (size_t cell = 0; cell < 36; cell++) {
        double lower[] = {cuts[cell % 6], cuts[cell / 6]},
               upper[] = {cuts[cell % 6 + 1], cuts[cell / 6 + 1]};
        double nodes[SIDE * SIDE][2], values[SIDE * SIDE], expected = 0;
        for (size_t q = 0; q < COUNT_OF(nodes); q++)
            for (size_t k = 0, rest = q; k < 2; k++, rest /= SIDE)
                nodes[q][k] =
                    lower[k] + (upper[k] - lower[k]) * ((double)(rest % SIDE) + 0.5) / SIDE;
        ck_ok(cdpp_correlation_fit_intensity(correlation, nodes[0], COUNT_OF(nodes), values));
        for (size_t q = 0; q < COUNT_OF(nodes); q++)
            expected += values[q] * (upper[0] - lower[0]) * (upper[1] - lower[1]) / (SIDE * SIDE);
        struct tally counts = counts_in(patterns, lower, upper);
        ck_assert_double_eq_tol(mean_of(counts), expected, 4 * sqrt(expected / counts.count));
    }
    cdpp_correlation_fit_free(correlation);
}

/* Pairs that would be within 0.1 of each other if the square were wrapped round a torus. Without
 * correlation their density is the intensity squared, over a measure of 4 r^3 / 3 - r^4 / 4. */
static void check_opposite_edges(const cdpp_dataset *patterns, double intensity)
{
    const double r = 0.1;
    struct tally tally = {0};
    for (size_t l = 0; l < cdpp_dataset_pattern_count(patterns); l++) {
        const double *x = cdpp_dataset_points(patterns, l);
        double pairs = 0;
        for (size_t i = 0; i < cdpp_dataset_pattern_size(patterns, l); i++) {
            for (size_t j = 0; j < i; j++) {
                double u = fabs(x[2 * i] - x[2 * j]), v = fabs(x[2 * i + 1] - x[2 * j + 1]);
                pairs += fmax(u, v) > 0.5 && hypot(fmin(u, 1 - u), fmin(v, 1 - v)) < r;
            }
        }
        tally_add(&tally, pairs);
    }
    ck_mean(tally, square(intensity) * (4 * pow(r, 3) / 3 - pow(r, 4) / 4));
}

static void check_stationary(cdpp_likelihood_fit *fit, double (*kernel)(double r))
{
    cdpp_dataset *patterns = draw(fit, 2000, 2);
    check_pairs(patterns, 30, kernel);
    check_intensity(patterns, fit);
    check_opposite_edges(patterns, 30);
    cdpp_dataset_free(patterns);
    cdpp_likelihood_fit_free(fit);
}

static double gauss(double r)
{
    return exp(-square(r / 0.1));
}

static double bessel(double r)
{
    return j1(2 * r / 0.1) / (r / 0.1);
}

static double matern(double r)
{
    return exp(-r / 0.07);
}

START_TEST(the_gaussian_family_follows_its_formula)
{
    check_stationary(family_in(unit_box(2), CDPP_FAMILY_GAUSS, 30, 0.1, 0), gauss);
}
END_TEST

START_TEST(the_bessel_family_follows_its_formula)
{
    check_stationary(family_in(unit_box(2), CDPP_FAMILY_BESSEL, 30, 0.1, 0), bessel);
}
END_TEST

START_TEST(the_matern_family_follows_its_formula)
{
    check_stationary(family_in(unit_box(2), CDPP_FAMILY_MATERN, 30, 0.07, 0.5), matern);
}
END_TEST

static int stripe(void *user, size_t dimension, const double *points, size_t count,
                  size_t covariates, double *values)
{
    (void)user;
    for (size_t i = 0; i < count; i++)
        values[i * covariates] = points[i * dimension + 1] > 0.5;
    return 0;
}

static cdpp_likelihood_fit *uneven_model(int which)
{
    struct process process = two_balls(2, 20, 0.4, 0.3, 2);
    if (which == 0)
        return papers_in(unit_box(2), 0.15, 1e-3, true);
    if (which == 1) /* rising past 1, as a trend may outside the window that it was fitted in */
        return process_in(unit_box(2), sloping(process, -0.5));
    process.trend = (struct trend){.kind = CDPP_TREND_COVARIATES,
                                   .covariates = {.count = 1, .callback = stripe},
                                   .coefficients = {-1}};
    return process_in(unit_box(2), process);
}

START_TEST(an_uneven_intensity_is_followed)
{
    cdpp_likelihood_fit *fit = uneven_model(_i);
    cdpp_dataset *patterns = draw(fit, 1500, 3);
    check_intensity(patterns, fit);
    cdpp_dataset_free(patterns);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_gaussian_family_follows_its_formula);
    if (is_brief())
        return;
    tcase_add_test(tests, the_bessel_family_follows_its_formula);
    tcase_add_test(tests, the_matern_family_follows_its_formula);
    tcase_add_loop_test(tests, an_uneven_intensity_is_followed, 0, 3);
}
