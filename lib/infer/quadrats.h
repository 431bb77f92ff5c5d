/* Quadrat counts at every scale, against those of simulations. Patterns that share a window are
 * pooled. */
#ifndef DPP_INFER_QUADRATS_H
#define DPP_INFER_QUADRATS_H

#include "infer/verdict.h"
#include "pattern/groups.h"

/* The finest cells of all windows, in one list. Halves of one cell are neighbours in it. */
struct quadrats {
    struct groups groups;
    size_t *halvings; /* of each group's window */
    size_t cells;
};

cdpp_status dpp_quadrats_prepare(struct patterns data, struct arena *arena,
                                 struct quadrats *quadrats);

/* Adds to `counts` the points of patterns that have the data's windows, in the data's order. */
void dpp_quadrats_count(const struct quadrats *quadrats, struct patterns patterns, double *counts);

/* Adds a part, from a row of counts for each dataset. The data's is the last. */
cdpp_status dpp_quadrats_judge(const struct quadrats *quadrats, struct matrix counts,
                               struct arena *scratch, struct verdict *verdict);

#endif
