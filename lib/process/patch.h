/* A region for a union of pieces, in a chart's local coordinates. */
#ifndef DPP_PROCESS_PATCH_H
#define DPP_PROCESS_PATCH_H

#include "process/region.h"
#include "window/pieces.h"

/* No piece, one window of any shape, or several boxes. */
struct patch {
    const struct chart *chart;
    struct pieces pieces;
    struct distortion *distortions; /* of each */
    double peak;                    /* the largest p */
    double roughness;               /* the sum of the pieces' */
    bool patchy;                    /* some piece is */
    bool one_block;                 /* its nodes are not to be split by reflections */
};

/* It borrows the chart and the pieces. */
cdpp_status dpp_patch_create(const struct chart *chart, struct pieces pieces, struct arena *arena,
                             struct patch *patch);

/* The work at that cut, as dpp_nystrom_order measures it. */
double dpp_patch_order(const struct patch *patch, double cut);

/* From the least cut to the best, the highest that keeps within `order`. */
double dpp_patch_cut(const struct patch *patch, const struct discretisation *discretisation,
                     double order);

/* No two of its points are further apart, in stationary coordinates. */
double dpp_patch_diameter(const struct patch *patch);

cdpp_status dpp_patch_region(const struct patch *patch, double cut, const struct job *job,
                             struct arena *arena, struct region *region);

#endif
