/* From rings as people draw them to a window. */
#ifndef CLI_READ_SHAPE_UNITE_H
#define CLI_READ_SHAPE_UNITE_H

#include "read/shape/shape.h"

/* Mends each ring, cuts the holes from their shells, and unites the parts. Warnings and failures
 * name the file, and the ring's `place`, which is "line" or "feature". */
bool unite_rings(const struct shape *shape, const char *name, const char *place,
                 cdpp_window **window);

#endif
