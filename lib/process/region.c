#include "process/region.h"

#include "optimise/root.h"
#include "quadrature/set_covariance.h"

enum {
    COVARIANCE_STEPS = 24
};

struct budget {
    const struct distortion *distortion;
    double order;
};

static bool is_affordable(const void *context, double cut)
{
    const struct budget *budget = context;
    return order_at(budget->distortion, cut) <= budget->order;
}

double dpp_region_cut(const struct distortion *distortion,
                      const struct discretisation *discretisation)
{
    struct budget budget = {distortion, discretisation->spare_order};
    struct bracket cuts = {dpp_least_cut(discretisation, distortion->peak),
                           dpp_best_cut(discretisation, distortion->peak)};
    if (cuts.high <= cuts.low)
        return cuts.low;
    return is_affordable(&budget, cuts.high)
               ? cuts.high
               : dpp_bisect(is_affordable, &budget, cuts, 1e-3, 0.01).low;
}

/* Under a map it is the tile's own, rescaled to have the image's slope at 0. The tail's range is
 * short, so that slope is nearly all that it feels. */
static cdpp_status tabulate_covariance(const cdpp_window *tile, double scale, bool rough,
                                       struct arena *scratch, struct radial *table)
{
    const struct set_covariance *covariance;
    TRY((rough ? dpp_set_covariance_estimate : dpp_set_covariance_create)(tile, scratch,
                                                                          &covariance));
    for (size_t i = 0; i < table->size; i++)
        table->values[i] =
            dpp_set_covariance_mean(covariance, dpp_radial_distance(table, i) / scale);
    return CDPP_OK;
}

/* No path between two points of the tile's bounding box is stretched to more than this. */
static double image_diameter(const cdpp_window *tile, const struct warp *warp)
{
    double sum = 0;
    for (size_t k = 0; k < tile->dimension; k++)
        sum += warp->stretch[k] * window_side(tile, k);
    return sum;
}

cdpp_status dpp_region_create(const struct chart *chart, const cdpp_window *tile,
                              const struct discretisation *discretisation, const struct job *job,
                              struct arena *arena, struct region *region)
{
    *region = (struct region){.nystrom = {.blocks = 1}, .thinning = 1, .unit = chart->frame.unit};
    if (!tile) {
        region->nystrom.nodes = dpp_cloud_new(arena, 0);
        return arena->status;
    }
    struct distortion distortion;
    TRY(dpp_chart_distortion(chart, tile, &distortion));
    if (discretisation->for_fit &&
        tile->dimension > 1) /* a fitted flow is far smoother than its knots */
        distortion.warp.detail = 0;
    const struct warp *warp = distortion.warp.apply ? &distortion.warp : NULL;
    region->peak = distortion.peak;
    region->cut = dpp_region_cut(&distortion, discretisation);
    region->diameter = warp ? image_diameter(tile, warp) : dpp_window_diameter(tile);
    region->covariance = dpp_radial_new(arena, region->diameter, COVARIANCE_STEPS, true);
    TRY(arena->status);
    double level = region->peak * dpp_spectrum_density(&discretisation->spectrum, 0);
    struct nystrom_request request = {tile, dpp_chart_thinning(chart), warp,
                                      region->cut * (1 + discretisation->spare_resolution),
                                      level < discretisation->coarse_level};
    TRY(dpp_nystrom_create_as(&request, job, arena, &region->nystrom));
    struct powers integrals = region->nystrom.integrals;
    region->thinning = integrals.p > 0 ? integrals.p2 / integrals.p : 1;
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, tabulate_covariance(tile, distortion.border_scale,
                                                          discretisation->for_fit, &scratch,
                                                          &region->covariance));
}

double dpp_region_place(const struct region *region, const struct chart *chart, double point[3])
{
    if (is_mapped(&chart->process->map))
        return dpp_chart_carry(chart, point);
    for (size_t k = 0; k < 3; k++)
        point[k] -= region->nystrom.centre[k];
    return 1;
}
