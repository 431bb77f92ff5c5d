/* The reproducing kernel, a block at a time. */
#ifndef DPP_KERNEL_KERNEL_H
#define DPP_KERNEL_KERNEL_H

#include "linalg/matrix.h"
#include "support/options.h"

/* Points in the data's own units, one after another. */
struct point_list {
    const double *coordinates;
    size_t count, dimension;
};

static inline const double *point_at(struct point_list points, size_t index)
{
    return points.coordinates + index * points.dimension;
}

/* `count` points from `first`, or as many as there are. */
static inline struct point_list points_from(struct point_list points, size_t first, size_t count)
{
    return (struct point_list){point_at(points, first), min_size(count, points.count - first),
                               points.dimension};
}

static inline struct point_list points_in(struct matrix rows)
{
    return (struct point_list){rows.data, rows.rows, rows.columns};
}

static inline double bandwidth_along(const struct kernel *kernel, size_t axis)
{
    return kernel->bandwidths[kernel->bandwidth_count == 1 ? 0 : axis];
}

/* A bandwidth is above zero, and has a finite reciprocal. */
bool dpp_bandwidth_is_valid(double bandwidth);

/* The kernel has one bandwidth, or one for each of these axes. */
cdpp_status dpp_kernel_check(const struct kernel *kernel, size_t dimension);

/* values[i][j] = k(x_i, y_j). Only a callback can fail. */
cdpp_status dpp_kernel_block(const struct kernel *kernel, struct point_list x, struct point_list y,
                             struct matrix values);

/* values[i] = k(x_i, x_i) */
cdpp_status dpp_kernel_diagonal(const struct kernel *kernel, struct point_list x, double *values);

#endif
