/* A bounding box in the plane. */
#ifndef CLI_READ_EXTENT_H
#define CLI_READ_EXTENT_H

#include <math.h>
#include <stddef.h>

struct extent {
    double lower[2], upper[2];
};

#define NO_EXTENT ((struct extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline void extent_add(struct extent *extent, const double point[2])
{
    for (size_t k = 0; k < 2; k++) {
        extent->lower[k] = fmin(extent->lower[k], point[k]);
        extent->upper[k] = fmax(extent->upper[k], point[k]);
    }
}

static inline struct extent extent_between(const double lower[2], const double upper[2])
{
    return (struct extent){{lower[0], lower[1]}, {upper[0], upper[1]}};
}

#endif
