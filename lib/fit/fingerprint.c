/* Over N points, wave j gives the complex sum
 *
 *     S_j = sum_x exp(i (n + k_j . (x - corner) / spacing)) / sqrt(N),
 *
 * where n is the count of the pattern that holds x. The waves are about a spacing long, so the sums
 * of other points differ by about 1, however many there are. A hash would also refuse the fitted
 * points after a trip through a file with fewer digits. Saved fits depend on these formulas. */
#include "fit/fingerprint.h"

#include "fit/handles.h"

#include <math.h>

/* Errors of a thousandth of a spacing move the sums by a tenth of this distance. Other points come
 * within it less than once in a million times, since there are eight numbers. */
static const double most_distance = 0.15;

/* A window that was drawn again, or converted, keeps its volume to within this share. */
static const double most_change_of_volume = 0.01;

/* k_jm = 5 cos(1 + 2 j + 5 m + j m), which favours no direction of a lattice. */
static double wave_number(size_t wave, size_t axis)
{
    return 5 * cos((double)(1 + 2 * wave + 5 * axis + wave * axis));
}

static void add_wave(const cdpp_likelihood_fit *fit, struct patterns patterns, size_t wave,
                     double sum[2])
{
    const cdpp_window *window = fit->model->window;
    size_t d = window->dimension;
    double spacing = pow(window->volume / fit->report.mean_count, 1 / (double)d),
           k[DPP_MAX_DIMENSION];
    double weight = 1 / sqrt((double)dpp_patterns_total(patterns));
    for (size_t m = 0; m < d; m++)
        k[m] = wave_number(wave, m) / spacing;
    for (const struct pattern *p = patterns.items; p < patterns.items + patterns.count; p++)
        for (size_t i = 0; i < p->count; i++) {
            double phase = (double)p->count;
            for (size_t m = 0; m < d; m++)
                phase += k[m] * (p->points[i * d + m] - window->lower[m]);
            sum[0] += weight * cos(phase);
            sum[1] += weight * sin(phase);
        }
}

struct fingerprint dpp_fingerprint(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset)
{
    struct patterns patterns = dpp_dataset_patterns(dataset);
    struct fingerprint print = {.volume = dpp_patterns_volume(patterns)};
    for (double *sum = print.sums; sum < print.sums + COUNT_OF(print.sums); sum += 2)
        if (dpp_dataset_jittered(dataset))
            sum[0] = sum[1] = NAN;
        else
            add_wave(fit, patterns, (size_t)(sum - print.sums) / 2, sum);
    return print;
}

static cdpp_status check_fingerprint(struct fingerprint fitted, struct fingerprint given)
{
    if (fabs(given.volume / fitted.volume - 1) > most_change_of_volume)
        return FAIL(
            CDPP_ERROR_DATA,
            "the model was fitted in windows of size %.4g in all, and these have %.4g: give "
            "the windows that were fitted",
            fitted.volume, given.volume);
    if (squared_distance(fitted.sums, given.sums, COUNT_OF(given.sums)) > square(most_distance))
        return FAIL(CDPP_ERROR_DATA,
                    "the model was fitted to as many points as these, but in other "
                    "places: give the patterns that were fitted");
    return CDPP_OK;
}

cdpp_status cdpp_likelihood_fit_check_data(const cdpp_likelihood_fit *fit,
                                           const cdpp_dataset *dataset)
{
    REQUIRE(fit);
    REQUIRE(dataset);
    size_t count = fit->report.pattern_count;
    if (count == 0)
        return FAIL(CDPP_ERROR_UNSUPPORTED, "this model was built and not fitted");
    struct patterns patterns;
    TRY(dpp_check_patterns(fit->model, dataset, &patterns));
    size_t total = dpp_patterns_total(patterns);
    double fitted = round((double)count * fit->report.mean_count);
    if (patterns.count != count || (double)total != fitted)
        return FAIL(CDPP_ERROR_DATA,
                    "the model was fitted to %.0f points in %zu pattern%s, and these are %zu in "
                    "%zu: give the patterns that were fitted, and drop the same points",
                    fitted, count, count == 1 ? "" : "s", total, patterns.count);
    return fit->fingerprint.volume > 0
               ? check_fingerprint(fit->fingerprint, dpp_fingerprint(fit, dataset))
               : CDPP_OK;
}
