/* Rasters with details that a sample of their cells would miss. */
#include "regress.h"

static const double zeros[] = {0, 0, 0}, ones[] = {1, 1, 1};

/* Over the unit box, with `side` cells along each axis, each with the value at its middle. */
static void add_raster(cdpp_options *options, const char *name, size_t dimension, size_t side,
                       double (*value)(const double *point), bool as_offset)
{
    size_t sizes[] = {side, side, side}, count = product_of(sizes, dimension);
    double *cells = calloc(count, sizeof *cells);
    for (size_t c = 0; c < count; c++) {
        double middle[3] = {0};
        for (size_t k = 0, rest = c; k < dimension; k++, rest /= side)
            middle[k] = ((double)(rest % side) + 0.5) / (double)side;
        cells[c] = value(middle);
    }
    cdpp_raster *raster;
    ck_ok(cdpp_raster_create(dimension, zeros, ones, sizes, cells, &raster));
    ck_ok(
        (as_offset ? cdpp_options_add_offset : cdpp_options_add_covariate)(options, name, raster));
    cdpp_raster_free(raster);
    free(cells);
}

static cdpp_options *options_of(cdpp_model model)
{
    cdpp_options *options;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_model(options, model));
    return options;
}

/* One cell wide, on a grid of `ditch_side`, at each of these fractions of the way along x. */
static size_t ditch_side;
static const double ditch_places[] = {0.137, 0.402, 0.771};

static double ditch(const double *point)
{
    for (size_t i = 0; i < COUNT_OF(ditch_places); i++)
        if (floor(point[0] * (double)ditch_side) == floor(ditch_places[i] * (double)ditch_side))
            return 1;
    return 0;
}

static double dense_in_ditches(const double *point)
{
    return ditch(point) > 0 ? 1 : 0.02;
}

/* The triangle's slanting side passes through no corner of a cell. */
static const double triangle_height = 0.777;

/* In the unit box, or in the triangle. */
static double volume_of_ditches(bool in_triangle)
{
    double side = (double)ditch_side, volume = 0;
    for (size_t i = 0; i < COUNT_OF(ditch_places); i++)
        volume +=
            (in_triangle ? triangle_height * (1 - (floor(ditch_places[i] * side) + 0.5) / side)
                         : 1) /
            side;
    return volume;
}

static double sum_over(const cdpp_dataset *data, size_t dimension,
                       double (*value)(const double *point))
{
    double sum = 0;
    for (size_t i = 0; i < cdpp_dataset_pattern_size(data, 0); i++)
        sum += value(cdpp_dataset_points(data, 0) + i * dimension);
    return sum;
}

/* A factor's coefficient is the log ratio of two densities. The ridge shrinks it by a fraction of
 * about 1e-6 over the factor's variance among the points. */
START_TEST(ditches_one_cell_wide_have_their_closed_form)
{
    bool in_triangle = _i == 2;
    size_t d = (size_t[]){2, 3, 2, 1}[_i];
    ditch_side = (size_t[]){900, 90, 900, 600000}[_i];
    cdpp_window *window = unit_box(d);
    if (in_triangle) {
        cdpp_window_free(window);
        ck_ok(cdpp_window_create_polygon((double[]){0, 0, 1, 0, 0, triangle_height}, (size_t[]){3},
                                         1, &window));
    }
    cdpp_dataset *data = shaped(window, d == 1 ? 40000 : 1000, dense_in_ditches);
    cdpp_options *options = options_of(CDPP_MODEL_POISSON);
    cdpp_likelihood_fit *fit;
    add_raster(options, "ditch", d, ditch_side, ditch, false);
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));

    double count = (double)cdpp_dataset_pattern_size(data, 0), inside = sum_over(data, d, ditch);
    double volume = volume_of_ditches(in_triangle);
    ck_close(estimate_of(fit, "ditch"),
             log(inside / volume) - log((count - inside) / (window->volume - volume)),
             2e-6 * count / inside);
    ck_close(expected_count_of(fit), count, 1e-9);
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

enum {
    FURROWS = 701
};

/* A different value in each of its rows, with no order among them. */
static double furrow(const double *point)
{
    return sin(square(floor(point[1] * FURROWS)));
}

static double dense_in_both(const double *point)
{
    return dense_in_ditches(point) * exp(furrow(point) - 1);
}

/* The two depend on different axes, so each has an estimating equation of its own. */
START_TEST(rasters_on_different_grids_are_both_followed)
{
    ditch_side = 500;
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data = shaped(window, 1000, dense_in_both);
    cdpp_options *options = options_of(CDPP_MODEL_POISSON);
    cdpp_likelihood_fit *fit;
    add_raster(options, "furrow", 2, FURROWS, furrow, false);
    add_raster(options, "ditch", 2, ditch_side, ditch, false);
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));

    double inside = sum_over(data, 2, ditch), volume = volume_of_ditches(false), sums[2] = {0};
    ck_close(estimate_of(fit, "ditch"), log(inside / volume * (1 - volume) / (1000 - inside)),
             1e-4);
    for (size_t row = 0; row < FURROWS; row++) {
        double z = furrow((double[]){0, ((double)row + 0.5) / FURROWS});
        sums[0] += exp(estimate_of(fit, "furrow") * z);
        sums[1] += exp(estimate_of(fit, "furrow") * z) * z;
    }
    ck_assert_double_eq_tol(sums[1] / sums[0], sum_over(data, 2, furrow) / 1000, 1e-5);
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

static double speck(const double *point)
{
    return floor(600 * point[0]) == 77 && floor(600 * point[1]) == 431 ? log(100) : 0;
}

/* One cell in 360,000 holds a share of 100 / 360,099. */
START_TEST(draws_reach_a_single_dense_cell)
{
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data = spaced_patterns(window, 1, 2000, 0, 1);
    cdpp_options *options = options_of(CDPP_MODEL_POISSON);
    cdpp_likelihood_fit *fit;
    add_raster(options, "speck", 2, 600, speck, true);
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));
    size_t draws = is_brief() ? 3 : 30;
    cdpp_dataset *drawn = draw(fit, draws, 1);
    double found = 0, expected = (double)draws * 2000 * 100 / 360099;
    for (size_t i = 0; i < draws; i++)
        for (size_t j = 0; j < cdpp_dataset_pattern_size(drawn, i); j++)
            found += speck(cdpp_dataset_points(drawn, i) + 2 * j) > 0;
    ck_assert_double_eq_tol(found, expected, 3 * sqrt(expected));
    cdpp_dataset_free(drawn);
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

/* Three cells by three of a hundred by a hundred, and a hundred times as dense as the rest. */
static double town(const double *point)
{
    return fabs(point[0] - 0.615) < 0.015 && fabs(point[1] - 0.285) < 0.015 ? log(100) : 0;
}

static double dense_in_town(const double *point)
{
    return exp(town(point)) / 100;
}

/* Clusters of ten points each. */
static cdpp_dataset *clustered(const cdpp_dataset *parents, const cdpp_window *window,
                               cdpp_rng *rng)
{
    double points[2 * 210];
    for (size_t i = 0; i < COUNT_OF(points); i++)
        points[i] =
            clamp(cdpp_dataset_points(parents, 0)[i / 20 * 2 + i % 2] + 0.005 * dpp_rng_normal(rng),
                  0, 1);
    cdpp_dataset *data;
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_add(data, window, points, COUNT_OF(points) / 2));
    return data;
}

static bool is_called_clustered(const cdpp_dataset *data, const cdpp_options *options)
{
    cdpp_likelihood_fit *fit;
    ck_ok(cdpp_likelihood_fit_create(data, options, &fit));
    bool clustered = has_warning(fit, CDPP_WARNING_NO_REPULSION);
    cdpp_likelihood_fit_free(fit);
    return clustered;
}

START_TEST(a_dense_patch_that_a_raster_explains_is_no_cluster)
{
    cdpp_window *window = unit_box(2);
    cdpp_options *options = options_of(CDPP_MODEL_POISSON);
    cdpp_rng rng = dpp_rng_seeded(1);
    add_raster(options, "town", 2, 100, town, _i == 1);
    for (size_t i = 0; i < 10; i++) {
        cdpp_dataset *data;
        ck_ok(cdpp_dataset_create(&data));
        add_shaped(data, window, 210, dense_in_town, &rng);
        cdpp_dataset *clusters = clustered(data, window, &rng);
        ck_assert(!is_called_clustered(data, options));
        ck_assert(i > 0 || is_called_clustered(clusters, options));
        cdpp_dataset_free(clusters);
        cdpp_dataset_free(data);
    }
    cdpp_options_free(options);
    cdpp_window_free(window);
}
END_TEST

/* With no coefficient to pay for, the Bayes factor is the ratio of the likelihoods. */
START_TEST(the_evidence_for_an_offset_is_its_gain)
{
    struct arena arena = {0};
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data = shaped(window, 210, dense_in_town);
    cdpp_options *options = options_of(CDPP_MODEL_POISSON);
    add_raster(options, "town", 2, 100, town, true);
    struct regressor regressor = {.patterns = dpp_dataset_patterns(data), .arena = &arena};
    struct regression regression;
    ck_ok(dpp_regress(&regressor, &(struct regression_request){.kind = CDPP_TREND_COVARIATES},
                      &(struct job){.options = options, .threads = 1}, &arena, &regression));
    double gain = sum_over(data, 2, town) - 210 * log(1 + 99 * 9e-4), prior_cost = 0.75;
    ck_assert_double_eq_tol(regression.log_evidence, gain - prior_cost, 1e-6);
    dpp_arena_free(&arena);
    cdpp_options_free(options);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ditches_one_cell_wide_have_their_closed_form, 0, 4);
    tcase_add_test(tests, rasters_on_different_grids_are_both_followed);
    tcase_add_test(tests, draws_reach_a_single_dense_cell);
    tcase_add_loop_test(tests, a_dense_patch_that_a_raster_explains_is_no_cluster, 0, 2);
    tcase_add_test(tests, the_evidence_for_an_offset_is_its_gain);
}
