/* How often 95% intervals and bands hold the truth, and how often the test of repulsion rejects
 * Poisson points. It gives the tables of docs/methods/inference.md. Build the target
 * tests/calibration_inference, and run it. DATASETS and POINTS set the sizes, and PART keeps only
 * the lines that start with it. */
#include "calibration/settings.h"
#include "harness/nulls.h"

#include <stdio.h>

static const struct {
    const char *name;
    cdpp_model model;
    bool thinned, banded;
} designs[] = {{"default", CDPP_MODEL_AUTO, .banded = true},
               {"family", CDPP_MODEL_FAMILY, .banded = true},
               {"covariate, stationary", CDPP_MODEL_STATIONARY, .thinned = true},
               {"covariate, family", CDPP_MODEL_FAMILY, .thinned = true}};

START_TEST(coverage)
{
    size_t design = _i / COUNT_OF(truths);
    struct experiment experiment = {
        truths[_i % COUNT_OF(truths)], setting("POINTS", 50),  designs[design].model,
        designs[design].thinned,       designs[design].banded, (size_t)setting("DATASETS", 200)};
    char name[64];
    snprintf(name, sizeof name, "%s, %s", designs[design].name, experiment.truth.name);
    if (!is_wanted(name))
        return;
    struct coverage found = coverage_in(experiment);
    printf("%s: intensity %.3f, strength %.3f (width %.2f), radius %.3f, alpha %.3f, "
           "coefficient %.3f, power %.2f, band",
           name, found.intensity, found.strength, found.width, found.radius, found.alpha,
           found.coefficient, found.rejections);
    for (size_t i = 0; experiment.banded && i < BAND_DISTANCES; i++)
        printf(" %.3f", found.band[i]);
    printf("\n");
    fflush(stdout);
}
END_TEST

START_TEST(level)
{
    if (!is_wanted("null"))
        return;
    printf("null, %s: rejects %.3f\n", nulls[_i].name,
           rejections_of(nulls[_i], setting("POINTS", 50), 5 * (size_t)setting("DATASETS", 200)));
    fflush(stdout);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, coverage, 0, COUNT_OF(designs) * COUNT_OF(truths));
    tcase_add_loop_test(tests, level, 0, COUNT_OF(nulls));
}
