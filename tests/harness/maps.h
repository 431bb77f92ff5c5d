/* Maps to test with. */
#ifndef HARNESS_MAPS_H
#define HARNESS_MAPS_H

#include "harness/patterns.h"

#include "map/map.h"

/* A map around the window, with random coefficients of about that size, or as large as will not
 * fold. CDPP_GEOMETRY_AUTO and CDPP_GEOMETRY_NONE give no map. */
static inline struct map random_map(cdpp_geometry kind, cdpp_window *window, double size,
                                    uint64_t seed)
{
    struct map map = {0};
    if (kind <= CDPP_GEOMETRY_NONE)
        return map;
    ck_ok(dpp_map_start(kind, (struct patterns){&(struct pattern){.window = window}, 1}, &map));
    cdpp_rng rng = dpp_rng_seeded(seed);
    double coefficients[DPP_MAX_MAP_SIZE] = {0};
    for (size_t j = 0; j < dpp_map_size(&map); j++)
        coefficients[j] = size * (2 * cdpp_rng_uniform(&rng) - 1) *
                          (j >= map.shears && map.bend == FLOW_BEND ? map.flow.spacing : 1);
    while (!dpp_map_set(&map, coefficients))
        for (size_t j = 0; j < dpp_map_size(&map); j++)
            coefficients[j] *= 0.9;
    return map;
}

#endif
