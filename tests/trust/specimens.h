/* Every kind of model, and every kind of window, for the suite of combinations. A new model joins
 * it by a row of `designs`, in specimens.c. */
#ifndef TRUST_SPECIMENS_H
#define TRUST_SPECIMENS_H

#include "kinds.h"

#include <stdbool.h>

/* What a model may offer, beyond what all do. */
enum feature {
    KERNELS = 1 << 0,       /* k, a, the eigenvalues and the log-determinant */
    SPECTRUM = 1 << 1,      /* a spectral density */
    OTHER_WINDOWS = 1 << 2, /* scores and draws outside its own */
    CONDITIONING = 1 << 3,
    INTERVALS = 1 << 4,
    REFITS = 1 << 5,
    PAPERS_BOUNDS = 1 << 6, /* Theorem 1, the nodes needed, and a gamma other than 1 */
    POTENTIAL = 1 << 7      /* and with it, scores that have a Monte Carlo error */
};

/* The windows. Only a polygon can have holes or parts. */
enum site {
    LINE,
    RECTANGLE,
    HOLED,
    MASK,
    FAR_PARTS,
    SOLID,
    SITES
};

struct design {
    const char *name;
    enum site site; /* the one in which it is always tried; the thorough run tries all */
    unsigned features;
    cdpp_model model;
    cdpp_trend trend;
    cdpp_geometry geometry;
    cdpp_family family;
    bool is_built;    /* from parameters, and not fitted */
    bool is_separate; /* its patterns have an intensity each */
    size_t extra_patterns;
    size_t missing_dimension;                     /* in which it must be refused, or 0 */
    const char *held;                             /* an estimate whose interval has no width */
    cdpp_status (*set_options)(struct handles *); /* beyond those above, or NULL */
};

extern const struct design designs[];
extern const size_t design_count;

enum {
    MOST_PATTERNS = 4
};

/* A design in a site. */
struct specimen {
    struct handles h;
    const struct design *design;
    enum site site;
    char name[64];
    size_t dimension, patterns;
    double spacing;           /* the side of a cube that holds one point, on average */
    double here[3], there[3]; /* two points of the window, a quarter of a spacing apart */
    cdpp_window *part;        /* a box in the window, around them */
};

/* Makes all but the fit: the options, the window, and hard-core patterns. */
struct specimen specimen_of(const struct design *design, enum site site);

/* Fits it with its options, or builds it. */
cdpp_status fit_specimen(const struct specimen *specimen, cdpp_likelihood_fit **fit);

void free_specimen(struct specimen *specimen);

#endif
