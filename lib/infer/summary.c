/* With e the translation weight |W| / |W and W + x_i - x_j|, and sums over ordered pairs,
 *
 *     K(r) = sum e [d <= r] / sum n (n - 1) / |W|,   or   sum e [d <= r] / (rho_i rho_j) / sum |W|.
 *
 * The pair correlation has Epanechnikov's kernel in place of the step. It is divided by what that
 * kernel gives for a Poisson process, which keeps it right down to r = 0. */
#include "infer/summary.h"

#include "infer/nearest.h"
#include "pattern/groups.h"
#include "quadrature/shell.h"
#include "support/check.h"
#include "window/neighbours.h"

#include <math.h>
#include <string.h>

/* Stoyan's rule, in mean spacings. */
static const double stoyan = 0.15;

/* As in spatstat, no pair counts for more than a hundred. */
static const double least_covariance = 0.01;

struct pairing {
    const struct estimator *estimator;
    const struct pattern *pattern;
    const struct set_covariance *covariance;
    const double *intensities;
    double unit; /* a volume, to keep the sums in range */
    double *sums;
};

cdpp_status dpp_summary_request_check(struct summary_request request, size_t dimension,
                                      const double *values)
{
    if ((unsigned)request.summary > CDPP_SUMMARY_NEAREST_NEIGHBOUR)
        return FAIL(CDPP_ERROR_ARGUMENT, "the summary is %d, which is no cdpp_summary",
                    (int)request.summary);
    if (dimension > 3)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "a summary needs 1 to 3 dimensions, and the points have %zu", dimension);
    TRY(dpp_check_array("values", values, request.count, 1));
    TRY(dpp_check_finite("distances", request.distances, request.count, 1));
    for (size_t i = 0; i < request.count; i++)
        if (request.distances[i] < (i > 0 ? request.distances[i - 1] : 0))
            return FAIL(CDPP_ERROR_ARGUMENT,
                        "distance %zu is %g, and distances must be zero or more, and not decrease",
                        i + 1, request.distances[i]);
    return CDPP_OK;
}

cdpp_status dpp_require_pair(struct patterns patterns)
{
    if (dpp_patterns_largest(patterns) < 2)
        return FAIL(CDPP_ERROR_DATA,
                    "no pattern has two points, so there are no distances to summarise");
    return CDPP_OK;
}

static double bandwidth_for(struct patterns patterns)
{
    double room = dpp_patterns_volume(patterns) / fmax((double)dpp_patterns_total(patterns), 1);
    return stoyan * pow(room, 1 / (double)patterns.items[0].window->dimension);
}

struct estimator dpp_estimator_part(const struct estimator *estimator, size_t first,
                                    struct patterns patterns, const double *distances)
{
    struct estimator part = {estimator->request, estimator->covariances + first,
                             bandwidth_for(patterns)};
    part.request.distances = distances;
    return part;
}

cdpp_status dpp_estimator_prepare(struct summary_request request, struct patterns patterns,
                                  struct arena *arena, struct estimator *estimator)
{
    *estimator =
        (struct estimator){request, dpp_arena_allocate(arena, patterns.count, sizeof(void *)),
                           bandwidth_for(patterns)};
    struct groups groups;
    TRY(dpp_group_by_window(patterns, arena, &groups));
    for (size_t g = 0; g < groups.count && request.summary != CDPP_SUMMARY_NEAREST_NEIGHBOUR; g++) {
        const struct set_covariance *covariance;
        TRY(dpp_set_covariance_create(groups.items[g].window, arena, &covariance));
        for (size_t m = 0; m < groups.items[g].count; m++)
            estimator->covariances[groups.items[g].members[m]] = covariance;
    }
    return CDPP_OK;
}

static void add_pair(void *context, const struct near_pair *pair)
{
    const struct pairing *pairing = context;
    struct summary_request request = pairing->estimator->request;
    size_t d = pairing->pattern->window->dimension;
    double shift[3], h = pairing->estimator->bandwidth, distance = pair->distance;
    for (size_t k = 0; k < d; k++)
        shift[k] = pair->x[k] - pair->y[k];
    double weight =
        2 / greater(dpp_set_covariance_at(pairing->covariance, shift), least_covariance);
    if (pairing->intensities)
        weight /= (pairing->intensities[pair->i] * pairing->unit) *
                  (pairing->intensities[pair->j] * pairing->unit);

    if (request.summary != CDPP_SUMMARY_PAIR_CORRELATION) {
        pairing->sums[count_below(request.distances, request.count, distance)] += weight;
        return;
    }
    for (size_t s = count_below(request.distances, request.count, distance - h);
         s < request.count && request.distances[s] < distance + h; s++)
        pairing->sums[s] += weight * (1 - square((request.distances[s] - distance) / h));
}

static cdpp_status add_pattern(struct pairing *pairing)
{
    const struct estimator *estimator = pairing->estimator;
    const struct pattern *pattern = pairing->pattern;
    double radius = estimator->request.distances[estimator->request.count - 1];
    if (estimator->request.summary == CDPP_SUMMARY_PAIR_CORRELATION)
        radius += estimator->bandwidth;
    return dpp_walk_pairs(pattern->points, pattern->count, pattern->window->dimension,
                          (struct pair_walk){radius, add_pair, .context = pairing});
}

/* Epanechnikov's kernel, unnormalised, for the centre and the half-width in `bump`. */
static double epanechnikov(const void *bump, double distance)
{
    const double *numbers = bump;
    return 1 - square((distance - numbers[0]) / numbers[1]);
}

/* The integral over space of the kernel at |x| - r. */
static double kernel_volume(size_t dimension, double r, double h)
{
    return dpp_shell_integral(dimension, epanechnikov, (double[]){r, h}, greater(r - h, 0), r + h);
}

void dpp_k_to_l(size_t dimension, double *values, size_t count)
{
    for (size_t s = 0; s < count; s++)
        values[s] = pow(values[s] / unit_ball_volume(dimension), 1 / (double)dimension);
}

static void normalise(const struct estimator *estimator, size_t dimension, double scale,
                      double *values)
{
    struct summary_request request = estimator->request;
    for (size_t s = 0; s < request.count; s++) {
        if (request.summary != CDPP_SUMMARY_PAIR_CORRELATION)
            values[s] = scale * values[s] + (s > 0 ? values[s - 1] : 0);
        else if (values[s] > 0) /* far beyond the last pair, the kernel's volume may overflow */
            values[s] *=
                scale / kernel_volume(dimension, request.distances[s], estimator->bandwidth);
    }
    if (request.summary == CDPP_SUMMARY_L)
        dpp_k_to_l(dimension, values, request.count);
}

cdpp_status dpp_estimator_apply(const struct estimator *estimator, struct patterns patterns,
                                const double *intensities, double *values)
{
    struct summary_request request = estimator->request;
    if (request.summary == CDPP_SUMMARY_NEAREST_NEIGHBOUR)
        return dpp_nearest_distribution(patterns, request.distances, request.count, values);

    struct pairing pairing = {.estimator = estimator,
                              .intensities = intensities,
                              .unit = patterns.items[0].window->volume,
                              .sums = values};
    double divisor = 0;
    memset(values, 0, request.count * sizeof *values);
    for (size_t i = 0; i < patterns.count; i++) {
        pairing.pattern = &patterns.items[i];
        pairing.covariance = estimator->covariances[i];
        TRY(add_pattern(&pairing));
        double n = (double)pairing.pattern->count,
               volume = pairing.pattern->window->volume / pairing.unit;
        divisor += intensities ? volume : n * (n - 1) / volume;
        if (intensities)
            pairing.intensities += pairing.pattern->count;
    }
    normalise(estimator, patterns.items[0].window->dimension,
              divisor > 0 ? pairing.unit / divisor : 0, values);
    return CDPP_OK;
}

static cdpp_status check_intensities(cdpp_summary summary, const double *intensities, size_t count)
{
    if (summary == CDPP_SUMMARY_NEAREST_NEIGHBOUR)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "G has no inhomogeneous form here: pass NULL for the intensities");
    for (size_t i = 0; i < count; i++)
        if (!(intensities[i] > 0 && isfinite(intensities[i])))
            return FAIL(CDPP_ERROR_ARGUMENT,
                        "intensity %zu of %zu is %g, and must be finite and above zero", i + 1,
                        count, intensities[i]);
    return CDPP_OK;
}

cdpp_status cdpp_dataset_summary(const cdpp_dataset *dataset, cdpp_summary summary,
                                 const double *intensities, const double *distances, size_t count,
                                 double *values)
{
    REQUIRE(dataset);
    struct patterns patterns = dpp_dataset_patterns(dataset);
    struct summary_request request = {summary, distances, count};
    TRY(dpp_require_pair(patterns));
    TRY(dpp_summary_request_check(request, patterns.items[0].window->dimension, values));
    if (intensities)
        TRY(check_intensities(summary, intensities, dpp_patterns_total(patterns)));
    if (count == 0)
        return CDPP_OK;
    struct arena scratch = {0};
    struct estimator estimator;
    cdpp_status status = dpp_estimator_prepare(request, patterns, &scratch, &estimator);
    return dpp_arena_finish(
        &scratch, status == CDPP_OK ? dpp_estimator_apply(&estimator, patterns, intensities, values)
                                    : status);
}
