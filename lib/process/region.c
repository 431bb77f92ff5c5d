#include "process/region.h"

#include "optimise/root.h"
#include "process/autocovariance.h"
#include "quadrature/set_covariance.h"

enum {
    COVARIANCE_STEPS = 24
};

/* On a patchy region: the steps of the tables, the rays for the autocovariance, and those from each
 * point. They add about 0.05 to the error of a fit for 100 points, and 0.01 to that of a score. */
static const struct {
    size_t steps, rays, point_rays;
} samplings[] = {[FIT_GRAIN] = {16, 2048, 8}, [SCORE_GRAIN] = {32, 16384, 32}};

/* The tables end here, in local units. The tail's range is far shorter. */
static const double patchy_range = 8;

/* The tail feels p as it is so many cycles of the cut away, or of this frequency if that is higher.
 * Against the exact normaliser on a torus, that leaves under a thousandth of a nat to a point. With
 * p itself, a fine raster in three dimensions would bias alpha by a seventh. */
static const double tail_cycles = 0.2, least_tail_frequency = 0.65;

/* Coarse nodes lose the last of the band. On a patchy tile they serve where p s is under this level
 * at that fraction of the cut, and their saving buys a higher cut. */
static const double faint_level = 0.15, last_of_band = 0.85;

struct budget {
    const struct distortion *distortion;
    double order;
};

static bool is_affordable(const void *context, double cut)
{
    const struct budget *budget = context;
    return order_at(budget->distortion, cut) <= budget->order;
}

static double affordable_cut(const struct distortion *distortion,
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

double dpp_region_cut(const struct distortion *distortion,
                      const struct discretisation *discretisation)
{
    double cut = affordable_cut(distortion, discretisation);
    if (!distortion->patchy || discretisation->patchy_order == 0)
        return cut;
    struct discretisation finer =
        dpp_discretisation_for_roughness(discretisation, distortion->peak, distortion->roughness);
    return fmax(cut, affordable_cut(distortion, &finer));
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

cdpp_status dpp_region_take_mosaics(const struct chart *chart, struct pieces pieces,
                                    const struct mosaic *mosaics, enum grain grain,
                                    struct arena *arena, struct region *region)
{
    region->rays = samplings[grain].point_rays;
    region->covariance =
        dpp_radial_new(arena, fmin(region->diameter, patchy_range), samplings[grain].steps, true);
    TRY(arena->status);
    TRY(dpp_autocovariance(chart, pieces, mosaics, samplings[grain].rays, &region->covariance));
    double reach = tail_cycles / fmax(region->cut, least_tail_frequency);
    region->coherence = clamp(dpp_radial_at(&region->covariance, reach), 0, 1);
    region->thinning *= region->coherence;
    return CDPP_OK;
}

static bool takes_coarse_nodes(const struct region *region, bool patchy,
                               const struct discretisation *discretisation)
{
    const struct spectrum *spectrum = &discretisation->spectrum;
    if (patchy && discretisation->patchy_order > 0)
        return region->peak * dpp_spectrum_density(spectrum, last_of_band * region->cut) <
               faint_level;
    return region->peak * dpp_spectrum_density(spectrum, 0) < discretisation->coarse_level;
}

static cdpp_status fill_region(const struct chart *chart, const cdpp_window *tile,
                               const struct discretisation *discretisation, const struct job *job,
                               struct arena *scratch, struct arena *arena, struct region *region)
{
    struct distortion distortion;
    TRY(dpp_chart_distortion(chart, tile, &distortion));
    if (discretisation->for_fit &&
        tile->dimension > 1) /* a fitted flow is far smoother than its knots */
        distortion.warp.detail = 0;
    const struct warp *warp = distortion.warp.apply ? &distortion.warp : NULL;
    region->peak = distortion.peak;
    region->roughness = distortion.roughness;
    region->cut = dpp_region_cut(&distortion, discretisation);
    region->diameter = warp ? image_diameter(tile, warp) : dpp_window_diameter(tile);

    bool patchy = takes_mosaic(&distortion, discretisation);
    struct mosaic mosaic;
    enum grain grain = discretisation->for_fit ? FIT_GRAIN : SCORE_GRAIN;
    if (patchy)
        TRY(dpp_chart_mosaic(chart, tile, grain, scratch, &mosaic));
    struct nystrom_request request = {tile,
                                      dpp_chart_thinning(chart),
                                      warp,
                                      region->cut * (1 + discretisation->spare_resolution),
                                      takes_coarse_nodes(region, patchy, discretisation),
                                      patchy ? &mosaic : NULL};
    TRY(dpp_nystrom_create_as(&request, job, arena, &region->nystrom));
    struct powers integrals = region->nystrom.integrals;
    region->thinning = integrals.p > 0 ? integrals.p2 / integrals.p : 1;
    if (patchy)
        return dpp_region_take_mosaics(chart, (struct pieces){&tile, 1, 1}, &mosaic, grain, arena,
                                       region);
    region->covariance = dpp_radial_new(arena, region->diameter, COVARIANCE_STEPS, true);
    TRY(arena->status);
    return tabulate_covariance(tile, distortion.border_scale, discretisation->for_fit, scratch,
                               &region->covariance);
}

cdpp_status dpp_region_create(const struct chart *chart, const cdpp_window *tile,
                              const struct discretisation *discretisation, const struct job *job,
                              struct arena *arena, struct region *region)
{
    *region = (struct region){
        .nystrom = {.blocks = 1}, .thinning = 1, .coherence = 1, .unit = chart->frame.unit};
    if (!tile) {
        region->nystrom.nodes = dpp_cloud_new(arena, 0);
        return arena->status;
    }
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            fill_region(chart, tile, discretisation, job, &scratch, arena, region));
}

cdpp_status dpp_region_exposure(const struct region *region, const struct chart *chart,
                                struct pieces pieces, struct cloud points, struct arena *arena,
                                struct radial *exposure)
{
    *exposure = (struct radial){0};
    if (region->rays == 0)
        return CDPP_OK;
    *exposure = dpp_radial_like(arena, &region->covariance);
    TRY(arena->status);
    struct powers integrals = region->nystrom.integrals;
    for (size_t i = 0; i < exposure->size; i++)
        exposure->values[i] = region->thinning * (integrals.p - (double)points.count) -
                              integrals.p2 * region->covariance.values[i];
    return dpp_thinning_around(chart, pieces, points, region->rays, exposure);
}

double dpp_region_place(const struct region *region, const struct chart *chart, double point[3])
{
    if (is_mapped(&chart->process->map))
        return dpp_chart_carry(chart, point);
    for (size_t k = 0; k < 3; k++)
        point[k] -= region->nystrom.centre[k];
    return 1;
}
