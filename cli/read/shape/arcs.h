/* Circles and their arcs, as straight edges that touch them from outside. A point on the rim of a
 * circular plot is then inside it. */
#ifndef CLI_READ_SHAPE_ARCS_H
#define CLI_READ_SHAPE_ARCS_H

#include "read/shape/shape.h"

/* Adds a circle as a new shell. */
bool add_circle(struct shape *shape, struct vertex centre, double radius);

/* Adds what follows `from` on the arc through `via` to `to`. An arc that ends where it starts is a
 * whole circle, with `via` opposite. */
bool add_arc(struct shape *shape, struct vertex from, struct vertex via, struct vertex to);

#endif
