/* How a coordinate system lies on the ground at one place. */
#ifndef CLI_READ_GIS_GROUND_H
#define CLI_READ_GIS_GROUND_H

#include "read/gis/system.h"

struct ground {
    /* A length on the map over that on the ground, along the axis where that is further from 1. It
     * is 1 for degrees, and where it cannot be found. */
    double stretch;
    char zone[40]; /* the code of the place's UTM or polar zone, or "" */
};

/* At the centre of an extent that is in that system. */
struct ground ground_of(const struct system *system, struct extent extent);

bool is_true_to_scale(struct ground ground);

#endif
