/* What a core could gain. Within a short distance the number of pairs is about Poisson, so a model
 * that expected just as many as there are would gain half the deviance of that count. */
#include "model/gibbs/plots.h"

#include "pattern/close_pairs.h"
#include "quadrature/set_covariance.h"
#include "window/neighbours.h"

enum {
    RANGES = 8,
    SLICES = 8 /* of a step, over which g is summed */
};

/* In spacings. The last range is about the widest core that still leaves a fluid. */
static const double range_step = 0.1;

/* `density` is the sum of that at each point. */
static cdpp_status add_expected(const struct model *host, const cdpp_window *window, double unit,
                                double spacing, double density, struct arena *scratch,
                                struct pair_count *counts)
{
    const struct set_covariance *covariance;
    TRY(dpp_set_covariance_estimate(window, scratch, &covariance));
    double pairs = 0, width = range_step / SLICES;
    for (size_t i = 0; i < (size_t)RANGES * SLICES; i++) {
        double r = ((double)i + 0.5) * width;
        pairs += density / 2 * host->operations->stationary->pair_correlation(host, r * unit) *
                 sphere_area(window->dimension, r) * width *
                 dpp_set_covariance_mean(covariance, r * spacing);
        if ((i + 1) % SLICES == 0)
            counts[i / SLICES].expected += pairs;
    }
    return CDPP_OK;
}

static cdpp_status add_pattern(const struct fieldwork *fieldwork, const struct model *host,
                               const struct pattern *pattern, struct arena *scratch,
                               struct pair_count *counts)
{
    struct habitat habitat = dpp_gibbs_habitat(host, fieldwork->peak);
    size_t d = habitat.dimension;
    double *images = COPY(scratch, double, pattern->points, pattern->count *d), sum = 0,
           unit = spacing_at(habitat.typical, d);
    TRY(scratch->status);
    for (size_t i = 0; i < pattern->count; i++) {
        double density;
        TRY(dpp_habitat_density(&habitat, pattern->points + i * d, &density, NULL));
        sum += density;
        if (habitat.map)
            dpp_map_point(habitat.map, pattern->points + i * d, images + i * d);
    }
    double radii[RANGES], seen[RANGES] = {0};
    for (size_t s = 0; s < RANGES; s++)
        radii[s] = (double)(s + 1) * range_step * unit;
    TRY(dpp_count_pairs(images, pattern->count, d, 0,
                        (struct pair_histogram){RANGES, radii, seen}));
    for (size_t s = 0; s < RANGES; s++)
        counts[s].seen += seen[s];
    return add_expected(host, pattern->window, unit, unit * spacing_at(fieldwork->jacobian, d), sum,
                        scratch, counts);
}

cdpp_status dpp_gibbs_prospect(const struct model *host, struct fit_request request, double *gain)
{
    struct fieldwork fieldwork = {0};
    struct pair_count counts[RANGES] = {0};
    cdpp_status status = dpp_fieldwork_start(host, request, &fieldwork);
    for (size_t i = 0; status == CDPP_OK && i < request.patterns.count; i++) {
        struct arena scratch = {0};
        status =
            dpp_arena_finish(&scratch, add_pattern(&fieldwork, fieldwork.hosts[i],
                                                   &request.patterns.items[i], &scratch, counts));
    }
    dpp_fieldwork_free(&fieldwork);
    *gain = 0;
    for (size_t s = 0; s < RANGES; s++)
        *gain = fmax(*gain, dpp_gain_from_lack(&counts[s]));
    return status;
}
