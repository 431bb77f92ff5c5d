/* How far scores under 0/1 rasters lie from the dense formula, and fits from the true alpha. It
 * sets the error rate of lib/process/discretisation.c. Build the target tests/calibration_rasters,
 * and run it. */
#include "process/separable.h"

#include <stdio.h>

enum {
    DRAWS = 16,
    FITTED_POINTS = 20000
};

static const struct habitat scored[] = {
    {2, 52, 23, 0.45, .nodes = 4},
    {2, 17, 23, 0.45, .nodes = 12},
    {2, 4, 23, 0.55, .nodes = 40},
    {2, 52, 23, 0.35, .nodes = 5},
    {2, 34, 15, 0, .nodes = 2},
    {2, 34, 15, 0.45, .nodes = 2, .polygon = true},
    {2, 34, 15, 0.45, .nodes = 2, .geometry = CDPP_GEOMETRY_CONFORMAL},
    {1, 900, 520, 0.45, .nodes = 4},
    {3, 9, 4.5, 0.45, .nodes = 2},
    {3, 4, 6, 0, .nodes = 4, .geometry = CDPP_GEOMETRY_LINEAR},
};

static const struct habitat fitted[] = {
    {2, 52, 23, .alpha = 0.45},
    {2, 4, 23, .alpha = 0.45},
    {2, 52, 23, .alpha = 0.45, .polygon = true},
    {1, 900, 520, .alpha = 0.45},
    {3, 18, 7, .alpha = 0.45},
};

static void print_habitat(struct habitat habitat, const struct dense *dense)
{
    struct patterns patterns = dpp_dataset_patterns(dense->dataset);
    double points = (double)dpp_patterns_total(patterns) / (double)patterns.count;
    double spacing = spacing_at(points / dense->window->volume, habitat.dimension);
    printf("%zu-D %-7s %-6s alpha %.2f, %3.0f points, cells of %.2f spacings:", habitat.dimension,
           habitat.polygon ? "polygon" : "box", is_mapped(&dense->process.map) ? "mapped" : "",
           habitat.alpha, points, habitat.side / (double)habitat.cells / spacing);
}

static void print_tally(const char *name, struct tally tally)
{
    printf("  %s %+.3f sd %.3f", name, mean_of(tally), error_of(tally) * sqrt(tally.count));
}

START_TEST(scores)
{
    struct dense dense;
    struct errors errors[DRAWS] = {0};
    struct tally score = {0}, halos = {0}, fit = {0};
    settle_habitat(scored[_i], DRAWS, &dense);
    bool exact = find_errors(&dense, true_scores(scored[_i], &dense), true, errors);
    for (size_t i = 0; i < DRAWS; i++) {
        tally_add(&score, errors[i].score);
        tally_add(&halos, errors[i].halos);
        tally_add(&fit, errors[i].fit);
    }
    print_habitat(scored[_i], &dense);
    print_tally(exact ? "exact score" : "score", score);
    print_tally("halos", halos);
    print_tally("fit", fit);
    printf("\n");
    fflush(stdout);
    tear_down(&dense);
}
END_TEST

START_TEST(alphas)
{
    struct dense dense;
    struct habitat habitat = fitted[_i];
    double points = (1 + poor_share) / 2 * pow(habitat.side, (double)habitat.dimension);
    settle_habitat(habitat, (size_t)(FITTED_POINTS / points), &dense);
    print_habitat(habitat, &dense);
    printf("  fitted over true %.3f\n", fitted_alpha(&dense) / habitat.alpha);
    fflush(stdout);
    tear_down(&dense);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, scores, 0, COUNT_OF(scored));
    tcase_add_loop_test(tests, alphas, 0, COUNT_OF(fitted));
}
