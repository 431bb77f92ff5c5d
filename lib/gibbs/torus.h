/* The ground on which a chain runs: a torus of cells that holds a window's image, with a rim around
 * it. The window's points are a part of the torus's, so no edge needs correcting.
 *
 * Lengths are in the spacings of a typical point, after the map. A place has 32-bit coordinates,
 * whose overflow is the torus's wrapping. */
#ifndef DPP_GIBBS_TORUS_H
#define DPP_GIBBS_TORUS_H

#include "map/map.h"
#include "support/job.h"
#include "window/field.h"

/* How the data's space is seen. It borrows the map and the field. */
struct habitat {
    size_t dimension;
    const struct map *map;  /* NULL for none */
    struct field intensity; /* zeroed if it is even after the map */
    double typical;         /* the intensity at a typical point, after the map */
    double peak;            /* the highest density, which is an intensity over that */
};

/* No density is higher than this. It bounds a chain's work and memory. */
#define DPP_HIGHEST_PEAK 100.0

struct spot {
    uint32_t at[3];
};

enum zone {
    ZONE_FAR, /* too far from the target to matter, and left empty */
    ZONE_RIM,
    ZONE_TARGET,
    ZONE_SEEN,
    ZONE_BORDER /* of a cell that may hold more than one of the others */
};

/* No point interacts beyond the cells that touch its own. */
struct torus_cell {
    uint32_t index[3];
    enum zone zone;
    double density; /* in the rim, where no trend is known: that of the target nearby */
};

/* It borrows the windows, and never changes. */
struct gibbs_torus {
    struct habitat habitat;
    const cdpp_window *target; /* NULL on a bare torus, which is all target */
    const cdpp_window *seen;   /* NULL if nothing was */
    double unit, lower[3], sides[3];
    size_t counts[3], cell_count, touching; /* 3, 9 or 27 cells touch one, itself first */
    struct torus_cell *cells;
    uint32_t *neighbours; /* those of each cell in turn */
    double cell_volume;
    bool whole; /* no cell is far */
};

/* Where the parts of a window lie further apart than this, each may have a torus of its own. */
double dpp_torus_gap(const struct habitat *habitat);

cdpp_status dpp_torus_around(const struct habitat *habitat, const cdpp_window *target,
                             const cdpp_window *seen, const struct job *job, struct arena *arena,
                             struct gibbs_torus *torus);

/* An even cube of that volume. */
cdpp_status dpp_torus_bare(size_t dimension, double volume, struct arena *arena,
                           struct gibbs_torus *torus);

/* About how many doubles a chain on it needs. */
double dpp_torus_memory(const struct gibbs_torus *torus);

static inline double torus_volume(const struct gibbs_torus *torus)
{
    return torus->cell_volume * (double)torus->cell_count;
}

static inline size_t cell_of(const struct gibbs_torus *torus, struct spot place)
{
    size_t cell = 0;
    for (size_t k = 0; k < 3; k++)
        cell = cell * torus->counts[k] + (size_t)((uint64_t)place.at[k] * torus->counts[k] >> 32);
    return cell;
}

/* From a point of the data's. False if it lies beyond the torus. */
bool dpp_torus_enter(const struct gibbs_torus *torus, const double *point, struct spot *place);
void dpp_torus_leave(const struct gibbs_torus *torus, struct spot place, double point[3]);

/* The density at a point of the data's, and J unless that is NULL. */
cdpp_status dpp_habitat_density(const struct habitat *habitat, const double *point, double *density,
                                double *jacobian);

/* The zone of a place in that cell, which is never ZONE_BORDER, and the density there. */
cdpp_status dpp_torus_survey(const struct gibbs_torus *torus, size_t cell, struct spot place,
                             enum zone *zone, double *density);

#endif
