/* How finely each kind of work treats a window. Orders are as dpp_nystrom_order measures them, and
 * lengths are in local units. */
#ifndef DPP_PROCESS_DISCRETISATION_H
#define DPP_PROCESS_DISCRETISATION_H

#include "kernel/spectrum.h"

/* The volume of the widest ball that a fit may hold. */
#define DPP_TOP_VOLUME 40

struct discretisation {
    struct spectrum spectrum;        /* that the nodes are made for */
    double whole_points;             /* a pattern of up to so many points is not tiled... */
    double most_order;               /* ...unless even the least cut would pass this order */
    double tile_points, most_points; /* in a tile: the usual, and the most before it is halved */
    double most_level;               /* of p s, above the least cut */
    double lowest_cut;               /* however low s is... */
    double faint_peak;               /* ...unless p is no higher than this */
    double best_level;               /* the cut rises until p s is this low... */
    double spare_order;              /* ...or until it meets this order */
    double patchy_order;             /* the same for dpp_discretisation_for_roughness */
    double top;                      /* the highest frequency that matters */
    double coarse_level;             /* where p s stays below this, coarse nodes will do */
    double spare_resolution;         /* the fraction by which nodes resolve more than the cut */
    bool drifts;                     /* the nodes will be moved with a map */
    bool for_fit; /* a polygon's set covariance, and the integral of J p, need only be rough */
};

/* For the many evaluations of a fit, near that spectrum. */
struct discretisation dpp_discretisation_to_fit(const struct spectrum *spectrum);

/* The same on small tiles, at about a fifth of the cost. They keep nine tenths of what the points
 * say of their interaction, which is enough to bring a search close and to compare models. */
struct discretisation dpp_discretisation_to_search(const struct spectrum *spectrum);

/* For one evaluation. */
struct discretisation dpp_discretisation_to_score(const struct spectrum *spectrum);

/* For an operator on a window too large for that, which cannot be tiled. The cut may fall as low
 * as a fit's. */
struct discretisation dpp_discretisation_to_restrict(const struct spectrum *spectrum);

/* One whose cut rises as far as a score needs it to, on a patchy tile with that peak and roughness.
 */
struct discretisation dpp_discretisation_for_roughness(const struct discretisation *discretisation,
                                                       double peak, double roughness);

/* Whether that cut leaves such a score, of a spectrum in local units, right to 0.1. */
bool dpp_resolves_roughness(const struct spectrum *spectrum, double cut, double roughness);

/* The least cut and the best, where the thinning is at most `peak`. */
double dpp_least_cut(const struct discretisation *discretisation, double peak);
double dpp_best_cut(const struct discretisation *discretisation, double peak);

#endif
