/* Counting close pairs, beside what independent points would have. */
#ifndef DPP_PATTERN_CLOSE_PAIRS_H
#define DPP_PATTERN_CLOSE_PAIRS_H

#include "pattern/dataset.h"
#include "window/field.h"

/* The scales at which pairs are counted. */
enum {
    DPP_FINEST, /* as fine as any repulsion that a fit could show */
    DPP_CLOSE,  /* where weak repulsion shows best */
    DPP_NEAR,   /* about where repulsion shows best */
    DPP_FAR,    /* beyond most repulsion, where clusters still show */
    DPP_SCALES
};

struct pair_count {
    double radius, seen, expected, variance;
};

/* What independent points are taken to have, up to a factor. Zeroed, it is flat. */
struct pair_intensity {
    struct field field;
    bool patchy; /* it may change within the radii, as it does with covariates */
};

/* `relative` is NULL, or holds
 * each pattern's intensity over the mean, which scales its radii; the counts give those at the
 * mean. All counts stay zero above three dimensions. */
cdpp_status dpp_count_close_pairs(struct patterns patterns, const double *relative,
                                  struct pair_intensity intensity,
                                  struct pair_count counts[DPP_SCALES]);

/* A pair correlation, of a distance in mean spacings. */
typedef double (*dpp_pair_correlation)(size_t dimension, double spacings);

/* At one scale, against an even process with each pattern's own intensity, in 1 to 3 dimensions. A
 * point expects `neighbours` others within the radius, which is left 0 since each pattern has its
 * own. `g` is NULL for independent points. */
cdpp_status dpp_count_pairs_against(struct patterns patterns, double neighbours,
                                    dpp_pair_correlation g, struct pair_count *count);

/* Half the deviance of a Poisson count, which a model that expected just so many would gain; or 0
 * if no pairs are lacking. */
double dpp_gain_from_lack(const struct pair_count *count);

#endif
