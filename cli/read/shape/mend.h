/* What one ring encloses, however it was drawn. */
#ifndef CLI_READ_SHAPE_MEND_H
#define CLI_READ_SHAPE_MEND_H

#include "read/shape/geos.h"

/* The rings of a file, and what has been said of them. */
struct survey {
    const struct shape *shape;
    const char *name;  /* of the file */
    const char *place; /* "line" or "feature" */
    size_t repairs;
};

enum {
    REPAIRS_TOLD = 10 /* the rest are only counted */
};

/* Warn, or fail, with a message that follows "FILE, line 7: ring 2 ". */
void tell_repair(struct survey *survey, const struct ring *ring, const char *format, ...)
    PRINTF_LIKE(3);
#define refuse_ring(survey, ring, ...) (set_failure(__VA_ARGS__), blame_ring(survey, ring), false)
void blame_ring(const struct survey *survey, const struct ring *ring);

/* From 1, in the order of the file. */
size_t ring_number(const struct survey *survey, const struct ring *ring);

/* Sets `*inside` to the places that the ring winds around, as a valid geometry, or to NULL if it
 * has no area. */
bool mend_ring(struct survey *survey, const struct ring *ring, GEOSGeometry **inside);

#endif
