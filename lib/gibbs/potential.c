#include "gibbs/potential.h"

#include "linalg/product.h"

#include <string.h>

/* By dimension. Each reaches past the first shell of a lattice's neighbours, and short of the
 * second or just to it. */
static const double reaches[] = {1.7, 1.7, 1.4};

/* The shortest slope, and the middle of the first step, which ends at the middle of the second. */
static const double shortest = 0.15, step_width = 0.1;

/* A weight's penalty is the first, plus the second times the fourth power of the term's width. Data
 * say little of a faint, long tail, and without the second, noise there widens a hard core by an
 * eighth. tests/calibration/gibbs.c measures that. Held-out scores hardly depend on either. */
static const double least_penalty = 0.4, tail_penalty = 5;

/* A slope acts about as widely as a step at this fraction of its range. */
static const double slope_width = 0.6;

double dpp_potential_reach(size_t dimension)
{
    return reaches[dimension - 1];
}

static double slope_range(size_t dimension, size_t k)
{
    return shortest + (double)k * (dpp_potential_reach(dimension) - shortest) / (DPP_SLOPES - 1);
}

/* A slope is (1 - r / R)^2 up to R, and sums of slopes are the convex potentials. A step falls
 * smoothly over two widths, and adds a shoulder or a hard wall. */
void dpp_potential_terms(size_t dimension, double r, double *terms)
{
    for (size_t k = 0; k < DPP_SLOPES; k++)
        terms[k] = square(greater(1 - r / slope_range(dimension, k), 0));
    for (size_t k = 0; k < DPP_STEPS; k++) {
        double t = clamp(((shortest - r) / step_width + (double)k + 1) / 2, 0, 1);
        terms[DPP_SLOPES + k] = square(t) * (3 - 2 * t);
    }
}

double dpp_potential_penalty(size_t dimension, size_t term)
{
    double width = term < DPP_SLOPES ? slope_width * slope_range(dimension, term)
                                     : shortest + (double)(term - DPP_SLOPES) * step_width;
    return least_penalty + tail_penalty * square(square(width));
}

void dpp_potential_set(struct potential *potential, size_t dimension, const double *weights)
{
    potential->dimension = dimension;
    memmove(potential->weights, weights, sizeof potential->weights);
    for (size_t ring = 0; ring < DPP_RINGS; ring++)
        potential->energies[ring] =
            round(dpp_potential_at(potential, ring_middle(dimension, ring)) * 0x1p20) * 0x1p-20;
    potential->energies[DPP_RINGS] = 0;
}

double dpp_potential_at(const struct potential *potential, double r)
{
    double terms[DPP_TERMS], sum = 0;
    dpp_potential_terms(potential->dimension, r, terms);
    for (size_t k = 0; k < DPP_TERMS; k++) /* not by BLAS, whose rounding differs by processor */
        sum += potential->weights[k] * terms[k];
    return sum;
}

double dpp_potential_core(const struct potential *potential, double *gradient)
{
    double width = dpp_potential_reach(potential->dimension) / DPP_RINGS, core = 0;
    if (gradient)
        memset(gradient, 0, DPP_TERMS * sizeof *gradient);
    for (size_t ring = 0; ring < DPP_RINGS; ring++) {
        double allowed = exp(-potential->energies[ring]), terms[DPP_TERMS];
        core += width * (1 - allowed);
        if (gradient) {
            dpp_potential_terms(potential->dimension, ring_middle(potential->dimension, ring),
                                terms);
            dpp_add_scaled(width * allowed, terms, gradient, DPP_TERMS);
        }
    }
    return core;
}
