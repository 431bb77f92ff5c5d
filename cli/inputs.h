/* The files of points on the command line, with a window for each of their patterns. */
#ifndef CLI_INPUTS_H
#define CLI_INPUTS_H

#include "session.h"

#include "read/shape/keyed.h"

struct input {
    const char *name;
    struct points points;
    const cdpp_window **windows; /* of each pattern; borrowed */
};

struct inputs {
    struct input *items;
    size_t count;
    struct windows *given; /* by each --window */
    size_t given_count;
    cdpp_window **estimated; /* one for each plot, where those lie apart */
    size_t estimated_count;
};

/* Reads the operands from number `first`, with windows as load_patterns() says. A window that all
 * share is left in the session. Free `*inputs` even after a failure. */
bool inputs_read(struct session *session, size_t first, struct inputs *inputs);
void inputs_free(struct inputs *inputs);

/* Gives a box to each pattern that has no window. */
bool estimate_windows(struct session *session, struct inputs *inputs);

/* Patterns that each keep to a part of their one window were probably observed only there. */
bool warn_of_shared_window(const struct inputs *inputs);

#endif
