/* Counting close pairs, beside what independent points would have. */
#ifndef DPP_PATTERN_CLOSE_PAIRS_H
#define DPP_PATTERN_CLOSE_PAIRS_H

#include "pattern/dataset.h"
#include "window/field.h"

/* The scales at which pairs are counted. */
enum {
    DPP_FINEST, /* as fine as any repulsion that a fit could show */
    DPP_CLOSE,  /* where weak repulsion shows best */
    DPP_NEAR,   /* about where repulsion shows best */
    DPP_FAR,    /* beyond most repulsion, where clusters still show */
    DPP_SCALES
};

struct pair_count {
    double radius, seen, expected, variance;
};

/* Independent points are taken to have that intensity, up to a factor. `relative` is NULL, or holds
 * each pattern's intensity over the mean, which scales its radii; the counts give those at the
 * mean. All counts stay zero above three dimensions. */
cdpp_status dpp_count_close_pairs(struct patterns patterns, const double *relative,
                                  struct field intensity, struct pair_count counts[DPP_SCALES]);

#endif
