/* The extreme rank length ordering of curves (Myllymaki, Mrkvicka, Grabarnik, Seijo and Hahn). */
#ifndef DPP_SIMULATE_RANKS_H
#define DPP_SIMULATE_RANKS_H

#include "linalg/matrix.h"

/* Sets `shares[i]` to the share of the rows of `curves` that are at least as extreme as row i. */
cdpp_status dpp_rank_curves(struct matrix curves, struct arena *scratch, double *shares);

#endif
