/* A smooth map of the line or the plane that cannot fold: DPP_FLOW_STEPS steps of
 *
 *     u <- u + v(u) / DPP_FLOW_STEPS,
 *
 * where the velocity v is a cubic B-spline. While |grad v| < DPP_FLOW_STEPS, each step is the
 * identity plus a contraction, and so is one-to-one. Beyond its knots the spline repeats its
 * outermost coefficients, which keeps that bound in all of space. */
#ifndef DPP_MAP_FLOW_H
#define DPP_MAP_FLOW_H

#include <stdbool.h>
#include <stddef.h>

enum {
    DPP_FLOW_STEPS = 4,
    DPP_MAX_KNOTS = 200,
    DPP_MARGIN_KNOTS = 4 /* two at each end: the spline's own, and room for points to flow into */
};

/* Evenly spaced knots, centred on the origin. Coefficients come knot after knot, with the first
 * axis varying fastest, and a knot has one for each axis. */
struct flow {
    size_t dimension;
    size_t knots[2]; /* along each axis; on a line the second is 1 */
    double spacing;
};

static inline size_t flow_size(const struct flow *flow)
{
    return flow->knots[0] * flow->knots[1] * flow->dimension;
}

/* How many intervals between knots the box spans along an axis. */
static inline size_t flow_intervals(const struct flow *flow, size_t axis)
{
    return axis < flow->dimension ? flow->knots[axis] - 1 - DPP_MARGIN_KNOTS : 0;
}

/* As many knots as are allowed, over a box with those half-sides and a margin. */
struct flow dpp_flow_over(size_t dimension, const double *half_sides);

void dpp_flow_knot(const struct flow *flow, size_t knot, double place[2]);

/* A seminorm of the coefficients, and its gradient. Below 1, every step is a contraction. */
double dpp_flow_gauge(const struct flow *flow, const double *coefficients, double *gradient);

/* Moves the point, and gives the map's derivative there. On a line the second axis stays put. */
void dpp_flow_apply(const struct flow *flow, const double *coefficients, double point[2],
                    double derivative[2][2]);

/* Adds the gradient, with respect to the coefficients, of force . T(point) + weight log J(point).
 */
void dpp_flow_gradient(const struct flow *flow, const double *coefficients, const double point[2],
                       const double force[2], double weight, double *gradient);

/* Adds to `strains[j]` the derivative of v at the point, if coefficient j were 1 and the rest 0. */
void dpp_flow_strains(const struct flow *flow, const double point[2], double (*strains)[3][3]);

#endif
