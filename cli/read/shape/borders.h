/* From the rows of a table, or the polygons of a file, to windows in the run's coordinate system.
 * Where windows_deal() has made items, each gets the window of its own rows. */
#ifndef CLI_READ_SHAPE_BORDERS_H
#define CLI_READ_SHAPE_BORDERS_H

#include "read/shape/geometry.h"
#include "read/shape/keyed.h"
#include "read/systems.h"

/* From boxes, vertices or WKT. */
bool windows_of_table(const struct table *table, const struct table_format *format,
                      struct claim claim, struct windows *windows);

/* The rings of a row are those with its place. */
bool windows_within(const struct border *border, struct claim claim, struct windows *windows);

/* A box or a circle says nothing of its system, so it is converted only under --from-crs. */
bool place_figure(struct claim claim, cdpp_window **window);

#endif
