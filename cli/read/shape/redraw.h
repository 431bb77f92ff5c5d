/* A planar window in other coordinates. */
#ifndef CLI_READ_SHAPE_REDRAW_H
#define CLI_READ_SHAPE_REDRAW_H

#include "base/message.h"

struct motion {
    bool (*move)(const void *user, double *vertices, size_t count); /* x,y pairs, in place */
    const void *user;
    bool bends; /* straight lines */
};

/* Replaces the window with its image. `name` is that of its file. */
bool redraw_window(const char *name, struct motion motion, cdpp_window **window);

#endif
