/* What a process is conditioned on, and where it is then wanted. */
#ifndef DPP_PATTERN_OBSERVATION_H
#define DPP_PATTERN_OBSERVATION_H

#include "pattern/dataset.h"
#include "window/pieces.h"

struct observation {
    struct pattern seen; /* all the points of its window, which is NULL if nothing was seen */
    const cdpp_window *target;
    struct pieces rest; /* the target, less the seen window */
};

#endif
