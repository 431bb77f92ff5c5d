/* A Markov chain of births, deaths and shifts (Geyer and Moller), whose points come to have a
 * density in proportion to
 *
 *     the product of z(x_i), times exp(-the sum over pairs of phi(|x_i - x_j|)). */
#ifndef DPP_GIBBS_CHAIN_H
#define DPP_GIBBS_CHAIN_H

#include "gibbs/potential.h"
#include "gibbs/torus.h"

/* Where the density is q, the activity z has
 *
 *     log z = log q + virials[0] q + virials[1] q^2.
 *
 * That is the virial series of a fluid. It makes up for the points that repulsion keeps out, so
 * that the intensity follows the trend. Without one q is 1, and the second term is not needed. */
struct gibbs_law {
    struct potential potential;
    double virials[2];
};

static inline double excess_at(const struct gibbs_law *law, double density)
{
    return (law->virials[0] + law->virials[1] * density) * density;
}

struct body {
    struct spot place;
    float density, log_density;
    bool in_target, old;
    double energy; /* with all the others */
};

/* One thread uses a chain at a time. It borrows the torus. */
struct chain {
    const struct gibbs_torus *torus;
    const struct gibbs_law *law; /* borrowed; see dpp_chain_obey */
    cdpp_rng rng;
    bool clamped;    /* no point is born in the target */
    double offset;   /* is added to log z */
    double top;      /* bounds log z, before the offset */
    float scales[3]; /* rings, for a unit of each coordinate */

    size_t capacity;          /* of a cell */
    struct body *bodies;      /* those of cell c start at c * capacity, with the fixed ones first */
    uint32_t *counts, *fixed; /* for each cell */
    uint32_t *open;           /* the cells in which a point can be born */
    size_t open_count;
    size_t count, old_count; /* of the points that are not fixed, and of those that are old */
    size_t deaths, sweep_size, unpolled;
};

/* An empty chain, but for the points of some patterns, which stay fixed. */
cdpp_status dpp_chain_start(const struct gibbs_torus *torus, const struct gibbs_law *law,
                            struct patterns fixed, bool clamped, cdpp_rng rng, struct arena *arena,
                            struct chain *chain);

/* To be called whenever the law has changed. */
void dpp_chain_obey(struct chain *chain, const struct gibbs_law *law);

/* In a sweep each point is about once asked to die. */
cdpp_status dpp_chain_run(struct chain *chain, size_t sweeps, const struct job *job);

/* Makes all the free points old. */
void dpp_chain_age(struct chain *chain);

/* The most sweeps that a draw may take. A chain that needs more is close to a crystal. */
enum {
    DPP_MOST_SWEEPS = 3000
};

/* Runs a chain from empty until it has forgotten that: it fills, and then nearly all the points
 * that it filled with are replaced. `*mixed` becomes false if that took too long. */
cdpp_status dpp_chain_mix(struct chain *chain, const struct job *job, bool *mixed);

/* The energy that a new point would have there. */
double dpp_chain_energy(const struct chain *chain, struct spot place);

/* Visits each pair within reach once, with its ring. */
typedef void (*dpp_ring_visitor)(void *context, size_t ring);
void dpp_chain_pairs(const struct chain *chain, dpp_ring_visitor visit, void *context);

static inline struct body *bodies_in(const struct chain *chain, size_t cell)
{
    return chain->bodies + cell * chain->capacity;
}

/* In rings, and the same from either end. */
static inline float rings_between(const struct chain *chain, struct spot a, struct spot b)
{
    float sum = 0;
    for (size_t k = 0; k < 3; k++) {
        float gap = (float)(int32_t)(a.at[k] - b.at[k]) * chain->scales[k];
        sum += gap * gap;
    }
    return sqrtf(sum);
}

#endif
