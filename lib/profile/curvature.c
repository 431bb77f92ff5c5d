/* With H the information and V the prior's variances, a . x is least sure along v = (H + V^-1)^-1
 * a, and has the variance
 *
 *     (a . v)^2 / (v^T (H + V^-1) v).
 *
 * That is stationary in v, so a closed form for H serves to find v. The curvature along it is then
 * measured, from the likelihood's slopes at about the ends of the interval. */
#include "profile/curvature.h"

#include "estimate/information.h"
#include "estimate/table.h"
#include "linalg/factor.h"
#include "linalg/product.h"

#include <string.h>

enum {
    MOST_HALVINGS = 6 /* of a step that the map's bound, or its nodes, do not allow */
};

static size_t first_mode(const struct profiler *profiler)
{
    return profiler->objective->problem.form->size;
}

/* The fit's prior is not kept, and is chosen again as the fit chose it. */
static cdpp_status find_precision(struct profiler *profiler)
{
    struct interaction_objective *objective = profiler->objective;
    struct matrix precision = profiler->precision;
    double slopes[DPP_MAX_MODES];
    TRY(dpp_interaction_likelihood(objective, profiler->best.x));
    if (!isfinite(objective->last.value))
        return FAIL(CDPP_ERROR_NUMERIC, "the likelihood cannot be evaluated at the fit's map");
    bool smooth = objective->map.bend == FLOW_BEND;
    if (smooth)
        TRY(dpp_modes_follow(&objective->modes, &objective->map));
    struct quadratic likelihood =
        dpp_interaction_quadratic(objective, profiler->best.x, slopes, precision);
    if (smooth)
        dpp_prior_tune(&objective->prior, likelihood);
    dpp_prior_loosen_stretch(&objective->prior);
    for (size_t j = 0; j < precision.rows; j++)
        row_of(precision, j)[j] += 1 / objective->prior.variances[j];
    return dpp_cholesky(precision)
               ? CDPP_OK
               : FAIL(CDPP_ERROR_NUMERIC, "the information on the fit's map is not finite");
}

cdpp_status dpp_profiler_release_map(const struct profiler *held, struct arena *arena,
                                     struct profiler *profiler)
{
    struct interaction_problem problem = held->objective->problem;
    struct interaction_objective *objective = profiler->objective =
        NEW(arena, struct interaction_objective, 1);
    TRY(arena->status);
    problem.holds_map = false;
    TRY(dpp_interaction_start(&problem, held->objective->job, arena, objective));
    profiler->precision = dpp_matrix_new(arena, objective->modes.count, objective->modes.count);
    TRY(arena->status);
    memcpy(profiler->best.x, held->best.x, first_mode(profiler) * sizeof(double));
    dpp_modes_locate(&objective->modes, &problem.process.map,
                     profiler->best.x + first_mode(profiler));
    dpp_interaction_tame(objective, profiler->best.x);
    objective->rough = held->objective->rough;
    TRY(dpp_interaction_tile(objective, profiler->best.x));
    dpp_interaction_stride(objective, held->objective->composite.used.stride);
    return find_precision(profiler);
}

/* The slope along v of the log-likelihood of the points in use, at x + t v. Where that cannot be
 * evaluated t is halved, and in the end is 0. */
static cdpp_status slope_along(const struct profiler *profiler, const double *v, double *t,
                               double *slope)
{
    struct interaction_objective *objective = profiler->objective;
    size_t first = first_mode(profiler), count = objective->modes.count;
    for (int halvings = 0;; halvings++) {
        double x[DPP_MAX_VARIABLES];
        memcpy(x, profiler->best.x, sizeof x);
        dpp_add_scaled(*t, v, x + first, count);
        TRY(dpp_job_poll(objective->job));
        TRY(dpp_interaction_likelihood(objective, x));
        if (isfinite(objective->last.value) || *t == 0)
            break;
        *t = halvings < MOST_HALVINGS ? *t / 2 : 0;
    }
    *slope = dpp_dot(objective->last.gradient + first, v, count) *
             dpp_composite_points(&objective->composite) / objective->points;
    return CDPP_OK;
}

cdpp_status dpp_curvature_error(const struct profiler *profiler, const double *slopes,
                                double *error)
{
    struct matrix root = profiler->precision;
    double v[DPP_MAX_MODES], unused[DPP_MAX_MODES], behind, ahead;
    memcpy(v, slopes, root.rows * sizeof *v);
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, matrix_over(v, 1, root.rows));
    dpp_triangular_solve(root, PLAIN, ON_RIGHT, matrix_over(v, 1, root.rows));
    double guess = dpp_dot(slopes, v, root.rows);
    *error = sqrt(guess);
    if (!(guess > 0))
        return CDPP_OK;

    double forth = DPP_DEVIATE / *error, back = -forth;
    TRY(slope_along(profiler, v, &back, &behind));
    TRY(slope_along(profiler, v, &forth, &ahead));
    if (forth > back)
        *error = guess / sqrt(greater((behind - ahead) / (forth - back), 0) +
                              2 * dpp_prior_penalty(&profiler->objective->prior, v, unused));
    return CDPP_OK;
}
