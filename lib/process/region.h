/* One tile, made ready for any kernel near a given spectrum. */
#ifndef DPP_PROCESS_REGION_H
#define DPP_PROCESS_REGION_H

#include "process/chart.h"
#include "process/discretisation.h"
#include "window/pieces.h"

/* Everything is in stationary coordinates, measured from the Nystrom centre. */
struct region {
    struct nystrom nystrom;

    /* The mean of |W and W + shift| / |W| over shifts of a length; if it is patchy, the
     * autocovariance of p. */
    struct radial covariance;
    double diameter;
    double cut;
    double peak;      /* the largest p */
    double coherence; /* if it is patchy, the autocovariance at the tail's range; otherwise 1 */
    double thinning;  /* the typical p: that, times the integral of p^2 over that of p */
    double unit;      /* of the chart */
    double roughness; /* of its mosaics */
    size_t rays;      /* that each point casts in dpp_region_exposure; 0 unless it is patchy */
};

/* Whether a tile's p enters as a mosaic. A fit saves the memory where it is gentle. */
static inline bool takes_mosaic(const struct distortion *distortion,
                                const struct discretisation *discretisation)
{
    return distortion->patchy && !(distortion->gentle && discretisation->for_fit);
}

/* The cut that a tile gets. */
double dpp_region_cut(const struct distortion *distortion,
                      const struct discretisation *discretisation);

/* `tile` is in the chart's local coordinates. NULL gives a region with no volume. */
cdpp_status dpp_region_create(const struct chart *chart, const cdpp_window *tile,
                              const struct discretisation *discretisation, const struct job *job,
                              struct arena *arena, struct region *region);

/* Finishes a patchy region that has all but its covariance, from a mosaic for each of its pieces.
 */
cdpp_status dpp_region_take_mosaics(const struct chart *chart, struct pieces pieces,
                                    const struct mosaic *mosaics, enum grain grain,
                                    struct arena *arena, struct region *region);

/* The exposure of some local points: how much more of p lies at each distance from them than their
 * number and the region lead one to expect. With p(x; r) as in autocovariance.h, it is
 *
 *     E(r) = sum_i (p(x_i; r) - typical p) - the integral of J p(x) (p(x; r) - typical p).
 *
 * The table has no values unless the region is patchy. */
cdpp_status dpp_region_exposure(const struct region *region, const struct chart *chart,
                                struct pieces pieces, struct cloud points, struct arena *arena,
                                struct radial *exposure);

/* Turns a local point into one of the region's, and returns J there. */
double dpp_region_place(const struct region *region, const struct chart *chart, double point[3]);

#endif
