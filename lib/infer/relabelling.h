/* Patterns without repulsion that are otherwise like the data.
 *
 * Windows are cut into cells. To the data's points in a cell, many independent ones are added, and
 * a simulation picks as many from that pool as the data had there. If the data's points are
 * independent too, they are one more such pick. Since the counts in cells are held, it hardly
 * matters that the intensity was fitted to them, and only its shape within a cell is relied on. */
#ifndef DPP_INFER_RELABELLING_H
#define DPP_INFER_RELABELLING_H

#include "pattern/dataset.h"
#include "window/field.h"

struct pooled_cell {
    double *pool; /* the data's points come first */
    size_t count, pool_count;
};

/* One pattern's cells. */
struct pooled_pattern {
    struct pooled_cell *cells;
    size_t cell_count;
    size_t count;     /* of the data's points in them */
    double intensity; /* the pattern's mean */
};

struct relabelling {
    size_t dimension;
    struct pooled_pattern *patterns;
    size_t pattern_count;
    size_t count, largest; /* of the data's points that are used: in all, and in one pattern */
};

/* Only the shape of the intensity matters. Where there are more than `most_points`,
 * it keeps cells at random that hold about so many. */
cdpp_status dpp_relabelling_create(struct patterns patterns, struct field intensity,
                                   double most_points, cdpp_rng *rng, struct arena *arena,
                                   struct relabelling *relabelling);

/* Sets a pattern's points to a random pick, or if `rng` is NULL to the data's. */
void dpp_relabelling_pick(const struct relabelling *relabelling, size_t pattern, cdpp_rng *rng,
                          double *points);

#endif
