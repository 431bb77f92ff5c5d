/* Datasets, as the library reads them. */
#ifndef DPP_PATTERN_DATASET_H
#define DPP_PATTERN_DATASET_H

#include "window/window.h"

#include <cdpp/dataset.h>

/* Its points are finite, distinct and inside the window. */
struct pattern {
    cdpp_window *window;
    const double *points;
    size_t count;
};

/* What models fit and score: a dataset's patterns, or a selection of them such as a fold. */
struct patterns {
    const struct pattern *items;
    size_t count;
};

struct rounding;

/* Borrowed, until the next pattern is added. */
struct patterns dpp_dataset_patterns(const cdpp_dataset *dataset);

/* The same, each followed by the duplicates that were dropped from it. */
struct patterns dpp_dataset_with_repeats(const cdpp_dataset *dataset);

/* The grid within whose cells points were last jittered, or NULL. */
const struct rounding *dpp_dataset_jittered(const cdpp_dataset *dataset);

size_t dpp_patterns_total(struct patterns patterns);
size_t dpp_patterns_largest(struct patterns patterns);

/* The sum of their windows' volumes. */
double dpp_patterns_volume(struct patterns patterns);

bool dpp_patterns_share_window(struct patterns patterns);

/* Those that hold a point, listed in `arena`. */
cdpp_status dpp_patterns_occupied(struct patterns patterns, struct arena *arena,
                                  struct patterns *occupied);

#endif
