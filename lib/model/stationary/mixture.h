/* The likelihood of a mixture of balls, as a function of their shares of the intensity. */
#ifndef DPP_MODEL_STATIONARY_MIXTURE_H
#define DPP_MODEL_STATIONARY_MIXTURE_H

#include "model/stationary/likelihood.h"

enum {
    DPP_BALLS = 16,
    DPP_SHARES = DPP_BALLS + 1 /* the background's share comes last */
};

/* In local units, where a ball of volume 1 and height 1 holds the whole intensity. */
extern const double dpp_ball_volumes[DPP_BALLS];

struct mixture {
    const struct tiling *tiling;
    const struct job *job;
    size_t stride; /* of the batches, every so many are used */

    /* Ring j lies between balls j - 1 and j. Each row is a ring's kernel, as a table. */
    struct matrix low_rings, whole_rings;
    double levels[DPP_BALLS]; /* of s on each ring */
    struct split split;

    struct workspace *workspaces;
    struct split *gradients; /* one for each worker */
    double *piece_scores;
    struct matrix slopes; /* for each batch: the gradient for each level, then for the background */
};

cdpp_status dpp_mixture_start(const struct tiling *tiling, const struct job *job,
                              struct arena *arena, struct mixture *mixture);

/* The sum over the pieces in use, which is -infinity if the shares are too extreme to evaluate. */
cdpp_status dpp_mixture_likelihood(struct mixture *mixture, const double *shares, double *value,
                                   double *gradient);

/* The number of points in those pieces. */
double dpp_mixture_points(const struct mixture *mixture);

#endif
