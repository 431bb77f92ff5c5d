#include "estimate/prior.h"

#include "estimate/constants.h"
#include "linalg/factor.h"
#include "linalg/product.h"

enum {
    DECAY = MODE_GROUPS,
    SWEEPS = 2
};

struct prior dpp_prior_usual(const struct modes *modes)
{
    struct prior prior = {.modes = modes, .choices = {3, 3, 3, 2}};
    for (size_t j = 0; j < modes->count; j++)
        prior.variances[j] = square(usual_strain);
    return prior;
}

static void apply_choices(struct prior *prior)
{
    const struct modes *modes = prior->modes;
    for (size_t j = 0; j < modes->count; j++)
        prior->variances[j] =
            fmax(square(strain_spreads[prior->choices[modes->groups[j]]]) *
                     pow(degree_decays[prior->choices[DECAY]], fmax(modes->degrees[j] - 1, 0)),
                 1e-10);
}

/* Sets `root` to the Cholesky factor of I + V^(1/2) H V^(1/2). */
static void factor_posterior(const struct prior *prior, struct matrix information,
                             struct matrix root)
{
    double deviations[DPP_MAX_MODES];
    for (size_t j = 0; j < root.rows; j++)
        deviations[j] = sqrt(prior->variances[j]);
    dpp_matrix_copy(information, root);
    dpp_matrix_scale_rows(root, deviations);
    dpp_matrix_scale_columns(root, deviations);
    dpp_matrix_add_diagonal(root, 1);
    dpp_cholesky(root);
}

/* With b = gradient + H x, the log evidence is, but for a constant,
 *
 *     (b^T (H + V^-1)^-1 b - log det(I + V H)) / 2. */
static double evidence(const struct prior *prior, struct quadratic likelihood)
{
    size_t count = prior->modes->count;
    double room[DPP_MAX_MODES * DPP_MAX_MODES], b[DPP_MAX_MODES];
    struct matrix root = matrix_over(room, count, count);
    factor_posterior(prior, likelihood.information, root);
    dpp_multiply_vector(1, likelihood.information, PLAIN, likelihood.x, 0, b);
    for (size_t j = 0; j < count; j++)
        b[j] = (b[j] + likelihood.gradient[j]) * sqrt(prior->variances[j]);
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, matrix_over(b, 1, count));
    return (dpp_dot(b, b, count) - dpp_cholesky_log_determinant(root)) / 2;
}

/* One choice at a time. Far from the identity, modes of two groups can look alike to second order
 * and yet not be, so only the first tuning may drop a choice by more than a step. */
double dpp_prior_tune(struct prior *prior, struct quadratic likelihood)
{
    size_t lowest[COUNT_OF(prior->choices)];
    for (size_t i = 0; i < COUNT_OF(lowest); i++)
        lowest[i] = prior->tuned ? max_size(prior->choices[i], 1) - 1 : 0;
    prior->tuned = true;
    double before = evidence(prior, likelihood);
    apply_choices(prior);
    double best = evidence(prior, likelihood);
    for (size_t turn = 0; turn < SWEEPS * COUNT_OF(prior->choices); turn++) {
        size_t which = turn % COUNT_OF(prior->choices);
        struct prior trial = *prior;
        for (size_t i = lowest[which];
             i < (which == DECAY ? COUNT_OF(degree_decays) : COUNT_OF(strain_spreads)); i++) {
            trial.choices[which] = i;
            apply_choices(&trial);
            double value = evidence(&trial, likelihood);
            if (value > best + least_improvement) {
                best = value;
                *prior = trial;
            }
        }
    }
    return best - before;
}

void dpp_prior_loosen_stretch(struct prior *prior)
{
    for (size_t j = 0; j < prior->modes->count; j++)
        if (prior->modes->groups[j] == SHEAR_MODE)
            prior->variances[j] = greater(prior->variances[j], square(usual_strain));
}

double dpp_prior_penalty(const struct prior *prior, const double *x, double *gradient)
{
    for (size_t j = 0; j < prior->modes->count; j++)
        gradient[j] = x[j] / prior->variances[j];
    return dpp_dot(x, gradient, prior->modes->count) / 2;
}

struct laplace dpp_prior_laplace(const struct prior *prior, struct quadratic likelihood)
{
    size_t count = prior->modes->count;
    double room[DPP_MAX_MODES * DPP_MAX_MODES], unused[DPP_MAX_MODES];
    struct matrix root = matrix_over(room, count, count);
    factor_posterior(prior, likelihood.information, root);
    struct laplace laplace = {-dpp_prior_penalty(prior, likelihood.x, unused) -
                                  dpp_cholesky_log_determinant(root) / 2,
                              (double)count};
    dpp_cholesky_invert(root);
    for (size_t j = 0; j < count; j++)
        laplace.df -= row_of(root, j)[j];
    return laplace;
}
