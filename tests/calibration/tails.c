/* How often the interval for the strength lies above the truth, and how often below. Build the
 * target tests/calibration_tails, and run it. DATASETS and POINTS set the sizes, and PART keeps
 * only the lines that start with it. */
#include "calibration/settings.h"
#include "harness/coverage.h"

#include <stdio.h>

static const struct truth sources[] = {{"gauss 0.3", CDPP_FAMILY_GAUSS, 0.3},
                                       {"gauss 0.785", CDPP_FAMILY_GAUSS, 0.785},
                                       {"bessel 0.5", CDPP_FAMILY_BESSEL, 0.5}};

START_TEST(tails)
{
    if (!is_wanted(sources[_i].name))
        return;
    struct coverage found =
        coverage_in((struct experiment){sources[_i], setting("POINTS", 50), CDPP_MODEL_AUTO,
                                        .datasets = (size_t)setting("DATASETS", 200)});
    printf("%s: above %.3f, below %.3f, width %.3f\n", sources[_i].name, found.above, found.below,
           found.width);
    fflush(stdout);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, tails, 0, COUNT_OF(sources));
}
