#include "infer/nearest.h"

#include "support/check.h"
#include "window/neighbours.h"

#include <cdpp/summary.h>

#include <math.h>

/* From one distance to the next: the change in the points that are deep enough, and in those of
 * them that have a neighbour. */
struct change {
    double deep, paired;
};

cdpp_status dpp_nearest_distances(const struct pattern *pattern, struct arena *scratch,
                                  double *nearest)
{
    struct neighbours tree;
    TRY(dpp_neighbours_create(pattern->points, pattern->count, pattern->window->dimension, scratch,
                              &tree));
    dpp_neighbours_nearest(&tree, nearest);
    return CDPP_OK;
}

static cdpp_status add_pattern(const struct pattern *pattern, const double *distances, size_t count,
                               struct arena *scratch, struct change *changes)
{
    double *nearest = NEW(scratch, double, pattern->count);
    TRY(dpp_nearest_distances(pattern, scratch, nearest));
    for (size_t i = 0; i < pattern->count; i++) {
        double depth =
            dpp_window_depth(pattern->window, pattern->points + i * pattern->window->dimension);
        size_t paired = count_below(distances, count, nearest[i]),
               lost = count_below(distances, count, nextafter(depth, INFINITY));
        changes[0].deep++;
        changes[lost].deep--;
        changes[min_size(paired, lost)].paired++;
        changes[lost].paired--;
    }
    return CDPP_OK;
}

static cdpp_status distribute(struct patterns patterns, const double *distances, size_t count,
                              struct arena *scratch, double *values)
{
    struct change *changes = NEW(scratch, struct change, count + 1), sum = {0};
    TRY(scratch->status);
    for (size_t i = 0; i < patterns.count; i++) {
        struct arena inner = {0};
        TRY(dpp_arena_finish(&inner,
                             add_pattern(&patterns.items[i], distances, count, &inner, changes)));
    }
    for (size_t s = 0; s < count; s++) {
        sum.deep += changes[s].deep;
        sum.paired += changes[s].paired;
        values[s] = sum.deep > 0 ? sum.paired / sum.deep : s > 0 ? values[s - 1] : 0;
    }
    return CDPP_OK;
}

cdpp_status dpp_nearest_distribution(struct patterns patterns, const double *distances,
                                     size_t count, double *values)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, distribute(patterns, distances, count, &scratch, values));
}

cdpp_status cdpp_dataset_nearest_neighbours(const cdpp_dataset *dataset, size_t pattern,
                                            double *distances)
{
    REQUIRE(dataset);
    struct patterns patterns = dpp_dataset_patterns(dataset);
    if (pattern >= patterns.count)
        return FAIL(CDPP_ERROR_ARGUMENT,
                    "the pattern's index is %zu, and the dataset has %zu patterns", pattern,
                    patterns.count);
    TRY(dpp_check_array("distances", distances, patterns.items[pattern].count, 1));
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            dpp_nearest_distances(&patterns.items[pattern], &scratch, distances));
}
