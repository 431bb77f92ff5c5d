/* A thinning p that jumps from cell to cell, as it does under rasters, given by its integrals over
 * the cells of a grid. */
#ifndef DPP_QUADRATURE_MOSAIC_H
#define DPP_QUADRATURE_MOSAIC_H

#include "quadrature/cells.h"

/* The integrals of p, p^2 and p^3 over a window. */
struct powers {
    double p, p2, p3;
};

static inline void add_powers(double weight, struct powers part, struct powers *sum)
{
    sum->p += weight * part.p;
    sum->p2 += weight * part.p2;
    sum->p3 += weight * part.p3;
}

/* The cells fill a window's bounding box. The arrays are of the window's part of each. */
struct mosaic {
    struct cells cells;
    double *volumes;
    struct powers *powers;
};

struct powers dpp_mosaic_total(const struct mosaic *mosaic);

/* The mean of p over a whole cell, taking it as 0 outside the window. */
double dpp_mosaic_mean(const struct mosaic *mosaic, size_t cell);

/* The largest mean of p over the window's part of a cell. */
double dpp_mosaic_peak(const struct mosaic *mosaic);

/* Whether p is anything but constant over the window. */
bool dpp_mosaic_varies(const struct mosaic *mosaic);

/* The integral of the square of p less its mean in each cell. */
double dpp_mosaic_hidden_variance(const struct mosaic *mosaic);

/* The sum, over the faces between cells whose means are a and b, of area (a - b)^2 (a + b). */
double dpp_mosaic_roughness(const struct mosaic *mosaic);

#endif
