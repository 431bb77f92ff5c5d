/* The rest of a window, cut into tiles that are each conditioned on a halo: the seen region all
 * around the tile, and the rest of the window below it along the axes. The tiler halves, and lists
 * the lower half first, so all that lies below a tile belongs to earlier ones.
 *
 * Places are in a chart's local coordinates. Sides and widths are in the spacings of the process
 * where they lie. */
#ifndef DPP_PROCESS_HALO_H
#define DPP_PROCESS_HALO_H

#include "pattern/observation.h"
#include "pattern/tiler.h"
#include "process/patch.h"
#include "window/neighbours.h"

/* Once made it does not move, since patches borrow its chart. */
struct layout {
    struct chart chart;
    struct spectrum spectrum; /* in local units */
    double background;        /* likewise */
    struct pieces seen, rest;
    struct neighbours seen_points;
    double mass; /* the number of points that the rest expects, before conditioning */

    double halo;
    struct tiles tiles;       /* with no windows; their points lie in one array, in their order */
    struct neighbours points; /* of that array */
    size_t members;           /* how many patterns they come from */
};

/* The number of points that a region in the data's units expects. */
cdpp_status dpp_mass_in_pieces(const struct process *process, struct pieces region, double *mass);

/* With no tile yet. It borrows the process, which is not Poisson. */
cdpp_status dpp_layout_start(const struct process *process, const struct observation *observation,
                             struct arena *arena, struct layout *layout);

/* Lays tiles of about that side over a rest that has some volume, in place of any it had, and deals
 * the patterns' points among them. */
cdpp_status dpp_layout_cut(struct layout *layout, struct patterns patterns, double side,
                           double halo, const struct job *job, struct arena *arena);

/* The same with one tile, and a halo beyond which nothing matters. */
cdpp_status dpp_layout_whole(struct layout *layout, struct patterns patterns, const struct job *job,
                             struct arena *arena);

/* The width of that halo. */
double dpp_full_halo(size_t dimension);

/* Sets how long a spacing is along each axis, where the patch is densest. */
void dpp_patch_spacings(const struct patch *patch, double spacings[3]);

struct surroundings {
    double lower[3], upper[3];    /* of the box that the halo lies in */
    struct patch tile, halo, all; /* the last is the other two together */
    size_t seen_count;            /* of the seen points in the halo */
    bool alone;                   /* no part of the seen region is in it */
    bool narrowed;                /* since it held too many points */
};

cdpp_status dpp_layout_surround(const struct layout *layout, const struct tile *tile,
                                struct arena *arena, struct surroundings *around);

/* The seen points in a box, in a cloud with room for `spare` more. */
cdpp_status dpp_layout_seen_in(const struct layout *layout, const double *lower,
                               const double *upper, size_t spare, struct arena *arena,
                               struct cloud *points);

static inline void cloud_append(struct cloud *cloud, const double *point, size_t dimension)
{
    for (size_t k = 0; k < min_size(dimension, 3); k++)
        cloud->axes[k][cloud->count] = point[k];
    cloud->count++;
}

/* Turns local points into the region's, in place, and gives J at each unless that is NULL. */
void dpp_region_place_all(const struct region *region, const struct chart *chart,
                          struct cloud points, double *jacobians);

#endif
