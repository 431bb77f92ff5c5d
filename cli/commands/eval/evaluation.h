/* The parts of the eval command: functions of place, and functions of distance. */
#ifndef CLI_COMMANDS_EVAL_EVALUATION_H
#define CLI_COMMANDS_EVAL_EVALUATION_H

#include "session.h"

#define QUANTITY_NAMES                                                                             \
    "intensity|likelihood|correlation|pcf|k|l|nearest|spectrum|potential|eigenvalues|residual"

enum quantity {
    INTENSITY,
    LIKELIHOOD,
    CORRELATION,
    PAIR_CORRELATION,
    RIPLEY_K,
    BESAG_L,
    NEAREST_NEIGHBOUR,
    SPECTRUM,
    POTENTIAL,
    EIGENVALUES,
    RESIDUAL
};

struct evaluation {
    struct session *session;
    enum quantity quantity;
    const char *name;
    size_t dimension;
    size_t grid;           /* 0 with --at */
    double reach;          /* where a grid of distances or frequencies ends; 0 chooses it */
    struct points at;      /* the places, distances or frequencies of --at */
    struct points origins; /* where --at holds pairs, the first point of each */
    bool has_from;
    double from[MAX_DIMENSION];
    cdpp_bootstrap *bootstrap; /* or NULL */
    double level;
    cdpp_residuals *residuals; /* or NULL */
};

/* Fills `at`, and `origins` too for a table of pairs. */
bool read_sites(struct evaluation *evaluation);

/* Whether it is a function of distance or frequency, once any sites have been read. */
bool is_radial(const struct evaluation *evaluation);

bool print_field_values(struct evaluation *evaluation);
bool print_radial_values(const struct evaluation *evaluation);

#endif
