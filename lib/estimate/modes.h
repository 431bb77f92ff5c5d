/* The variables in which a map is searched for, and how much the data can say of them.
 *
 * Each mode is a direction among the map's coefficients, scaled so that its strain, the symmetric
 * part of its derivative, has a mean square of 1 over the data. */
#ifndef DPP_ESTIMATE_MODES_H
#define DPP_ESTIMATE_MODES_H

#include "linalg/matrix.h"
#include "map/map.h"

enum {
    DPP_MAX_MODES = 60
};

enum mode_group {
    SHEAR_MODE,     /* the same everywhere */
    CONFORMAL_MODE, /* with no shear */
    FREE_MODE,
    MODE_GROUPS
};

struct modes {
    size_t count;
    struct matrix coefficients; /* a row for each mode */
    enum mode_group groups[DPP_MAX_MODES];
    double degrees[DPP_MAX_MODES]; /* of its strain, as a polynomial across the windows */

    /* Over the data: the covariance of the modes' divergences, and the mean product of their shears
     */
    struct matrix divergences, shears;
    struct matrix sample; /* the points that those are taken at */
};

cdpp_status dpp_modes_create(const struct map *map, struct patterns patterns, struct arena *arena,
                             struct modes *modes);

/* Sets the amplitudes that give the map's coefficients, by least squares. */
void dpp_modes_locate(const struct modes *modes, const struct map *map, double *amplitudes);

/* Takes the divergences and shears again, as strains of this map's image. Far from the identity a
 * mode that was a pure shear also changes J, of which the data say far more; and points that have
 * flowed beyond the window meet far steeper velocities. */
cdpp_status dpp_modes_follow(struct modes *modes, const struct map *map);

#endif
