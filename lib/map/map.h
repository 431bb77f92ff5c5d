/* A one-to-one map T of all of space, in 1 to 3 dimensions. With u = (x - centre) / radius,
 *
 *     T(x) = radius A f(u).
 *
 * A = exp(S) is the stretch, for a symmetric S of trace zero, and f is the bend:
 *
 *     linear       A alone
 *     conformal    f of conformal.h alone; on a line, f of flow.h
 *     smooth       A, and f of flow.h */
#ifndef DPP_MAP_MAP_H
#define DPP_MAP_MAP_H

#include "linalg/small.h"
#include "map/flow.h"
#include "pattern/dataset.h"

#include <cdpp/options.h>

enum {
    DPP_MAX_SHEARS = 5,
    DPP_MAX_MAP_SIZE = 2 + 2 * DPP_MAX_KNOTS
};

enum bend {
    NO_BEND,
    CONFORMAL_BEND,
    FLOW_BEND
};

/* A zeroed map is no map at all, which callers test for and pass by. */
struct map {
    cdpp_geometry kind;
    size_t dimension;
    double centre[3], radius; /* of a ball that holds the fitted windows */
    enum bend bend;
    struct flow flow;

    size_t shears; /* how many of the coefficients are those of S; the bend's follow */
    double coefficients[DPP_MAX_MAP_SIZE];
    struct small stretch, by_shear[DPP_MAX_SHEARS]; /* A, and its derivatives */
};

static inline bool is_mapped(const struct map *map)
{
    return map->dimension > 0;
}

/* The identity, as a map of that kind around the patterns' windows.
 * CDPP_ERROR_UNSUPPORTED: there is no such map in their dimension. */
cdpp_status dpp_map_start(cdpp_geometry kind, struct patterns patterns, struct map *map);

/* The number of coefficients. */
size_t dpp_map_size(const struct map *map);

/* The frequency that a quadrature rule must follow for the sake of the bend. */
double dpp_map_detail(const struct map *map);

/* A seminorm of the coefficients, and its gradient. Above 1 the map might fold, or would be
 * absurdly stretched. */
double dpp_map_gauge(const struct map *map, const double *coefficients, double *gradient);

/* False, leaving the map as it was, if their gauge is above 1. */
bool dpp_map_set(struct map *map, const double *coefficients);

/* Sets y = T(x) and, unless that is NULL, the derivative. Returns J, its determinant. Points have
 * three coordinates here, of which the unused are zero. */
double dpp_map_apply(const struct map *map, const double x[3], double y[3],
                     struct small *derivative);

/* J at a point with only the map's own coordinates, and its image unless that is NULL. */
double dpp_map_point(const struct map *map, const double *point, double *image);

/* Sets x so that T(x) = y. */
void dpp_map_invert(const struct map *map, const double y[3], double x[3]);

/* Adds the gradient of force . T(x) + weight log J(x), for an x in the map's ball. */
void dpp_map_gradient(const struct map *map, const double x[3], const double force[3],
                      double weight, double *gradient);

/* Sets `strains[j]` to the change in T's derivative at x for a unit of coefficient j, where all the
 * coefficients are zero. */
void dpp_map_strains(const struct map *map, const double x[3], double (*strains)[3][3]);

void dpp_map_write(const struct map *map, struct writer *writer);
cdpp_status dpp_map_read(struct reader *reader, size_t dimension, struct map *map);

#endif
