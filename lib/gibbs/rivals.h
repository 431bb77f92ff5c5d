/* The potentials at the edge of what the data allow, by profile likelihood. */
#ifndef DPP_GIBBS_RIVALS_H
#define DPP_GIBBS_RIVALS_H

#include "gibbs/learn.h"

/* The one whose core is the least, for a side of -1, or the greatest, for 1. */
void dpp_rival_by_core(const struct lesson *lesson, double side, struct gibbs_law *rival);

/* Likewise for phi at that distance. */
void dpp_rival_by_energy(const struct lesson *lesson, double distance, double side,
                         struct gibbs_law *rival);

#endif
