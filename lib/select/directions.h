/* Whether close pairs favour some direction that a process does not give them. */
#ifndef DPP_SELECT_DIRECTIONS_H
#define DPP_SELECT_DIRECTIONS_H

#include "estimate/estimate.h"
#include "window/neighbours.h"

/* A chi-squared statistic, and its degrees of freedom. */
struct chi_squared {
    double statistic, freedoms;
};

/* Half its excess is about the log-likelihood that is there to gain. */
static inline double gain_of(struct chi_squared test)
{
    return (test.statistic - test.freedoms) / 2;
}

/* Walks a pattern's pairs after the estimate's map. The radius is in that pattern's spacings. */
cdpp_status dpp_walk_images(struct patterns patterns, size_t index, const struct estimate *estimate,
                            struct pair_walk walk);

/* The middle of the two points of which a pair holds the images. */
void dpp_middle_of(const struct pattern *pattern, const struct near_pair *pair, double middle[3]);

struct direction_tests {
    struct chi_squared overall; /* one direction everywhere */
    struct chi_squared local;   /* beyond that, one for each part of the window */
};

/* In 1 to 3 dimensions. On a line both are empty. */
cdpp_status dpp_test_directions(struct patterns patterns, const struct estimate *estimate,
                                struct direction_tests *tests);

#endif
