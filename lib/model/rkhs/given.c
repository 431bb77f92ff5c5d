/* Given the points X of a region, the rest of a target holds another model of the same kind. With
 * G the integral of y y^T over what is neither seen nor wanted, I + G = R R^T, and z = R^-1 y, its
 * likelihood kernel is
 *
 *     z(x)^T (I - Z^T (Z Z^T + nu I)^-1 Z) z(x'),    where Z has a row z(x) for each x in X.
 *
 * If Z^T Z has the eigenvalues e, the matrix in the middle has the eigenvalues nu / (e + nu). */
#include "model/rkhs/private.h"

#include "linalg/factor.h"
#include "linalg/product.h"

#include <math.h>

static cdpp_status check_inside(const struct model *model, const cdpp_window *window,
                                struct arena *scratch)
{
    struct pieces outside = {0};
    TRY(dpp_pieces_subtract(window, model->window, scratch, &outside));
    if (dpp_pieces_volume(outside) > 1e-6 * window->volume)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "a window reaches outside the fit's own, which is the only one where the "
                    "paper's model is defined: keep inside it, or use the stationary model");
    return CDPP_OK;
}

/* The whole of a symmetric matrix. Nodes in the options are for the whole window, and are left. */
static cdpp_status integrate(const struct rkhs *rkhs, struct pieces region, const struct job *job,
                             struct arena *arena, struct matrix *sum)
{
    cdpp_options options = *job->options;
    struct job inner = *job;
    options.quadrature = dpp_options_or_defaults(NULL)->quadrature;
    inner.options = &options;
    *sum = dpp_matrix_new(arena, rkhs->factor.columns, rkhs->factor.columns);
    TRY(arena->status);
    for (size_t i = 0; i < region.count; i++) {
        struct arena scratch = {0};
        struct matrix moments;
        cdpp_status status = dpp_rkhs_integrate(rkhs, region.items[i], &inner, &scratch, &moments);
        for (size_t j = 0; status == CDPP_OK && j < sum->rows; j++)
            dpp_add_scaled(1, row_of(moments, j), row_of(*sum, j), j + 1);
        TRY(dpp_arena_finish(&scratch, status));
    }
    dpp_matrix_mirror(*sum);
    return CDPP_OK;
}

static cdpp_status factor_unwanted(const struct rkhs *rkhs, const struct observation *observation,
                                   const struct job *job, struct arena *scratch,
                                   struct matrix *root)
{
    struct pieces beyond = {0}, unwanted = {0};
    TRY(dpp_pieces_subtract(rkhs->model.window, observation->target, scratch, &beyond));
    for (size_t i = 0; i < beyond.count; i++)
        TRY(dpp_pieces_subtract(beyond.items[i], observation->seen.window, scratch, &unwanted));
    TRY(integrate(rkhs, unwanted, job, scratch, root));
    dpp_matrix_add_diagonal(*root, 1);
    return dpp_cholesky(*root) ? CDPP_OK
                               : FAIL(CDPP_ERROR_NUMERIC, "the model's kernel overflowed");
}

/* Sets `gram` to Z^T Z. */
static cdpp_status gather_seen(const struct rkhs *rkhs, const struct pattern *seen,
                               struct matrix root, const struct job *job, struct arena *scratch,
                               struct matrix gram)
{
    struct point_list points = {seen->points, seen->count, seen->window->dimension};
    struct matrix room = dpp_matrix_new(scratch, DPP_RKHS_BLOCK, rkhs->centres.rows),
                  block = dpp_matrix_new(scratch, DPP_RKHS_BLOCK, root.rows);
    TRY(scratch->status);
    for (size_t first = 0; first < points.count; first += block.rows) {
        struct point_list some = points_from(points, first, block.rows);
        struct matrix z = rows_of(block, 0, some.count);
        TRY(dpp_job_poll(job));
        TRY(dpp_rkhs_functions(rkhs, some, room, z));
        dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, z);
        dpp_multiply_self(1, z, TRANSPOSED, 1, gram);
    }
    return CDPP_OK;
}

/* Rows B, for which B y are the functions of the new model. With no background, each seen point
 * takes one function away. */
static cdpp_status find_functions(const struct rkhs *rkhs, const struct observation *observation,
                                  const struct job *job, struct arena *scratch, struct matrix *rows)
{
    size_t rank = rkhs->factor.columns, seen = observation->seen.count;
    double nu = rkhs->background, *values = NEW(scratch, double, rank);
    struct eigen_work work = dpp_eigen_work(scratch, rank);
    struct matrix root;
    *rows = dpp_matrix_new(scratch, rank, rank);
    TRY(factor_unwanted(rkhs, observation, job, scratch, &root));
    TRY(gather_seen(rkhs, &observation->seen, root, job, scratch, *rows));
    TRY(dpp_eigen(*rows, values, work));
    if (nu == 0 && seen > 0 && (seen > rank || !(values[seen - 1] > 1e-15 * values[0])))
        return FAIL(CDPP_ERROR_DATA,
                    "the model gives probability zero to the %zu seen points, so nothing follows "
                    "from them: fit it with calibration, which adds a background",
                    seen);
    for (size_t j = 0; j < min_size(seen, rank); j++)
        dpp_matrix_scale(rows_of(*rows, j, 1), sqrt(nu / (fmax(values[j], 0) + nu)));
    dpp_triangular_solve(root, PLAIN, ON_RIGHT, *rows);
    size_t lost = nu == 0 ? min_size(seen, rank - 1) : 0;
    *rows = rows_of(*rows, lost, rank - lost);
    return CDPP_OK;
}

cdpp_status dpp_rkhs_condition(const struct model *model, const struct observation *observation,
                               const cdpp_window *window, const struct job *job,
                               struct arena *scratch, struct model **conditioned)
{
    const struct rkhs *from = as_rkhs(model);
    struct matrix rows, integral;
    TRY(check_inside(model, observation->seen.window, scratch));
    TRY(check_inside(model, observation->target, scratch));
    TRY(find_functions(from, observation, job, scratch, &rows));
    TRY(integrate(from, observation->rest, job, scratch, &integral));

    struct matrix factor = dpp_matrix_new(scratch, from->centres.rows, rows.rows),
                  half = dpp_matrix_new(scratch, rows.rows, rows.columns),
                  moments = dpp_matrix_new(scratch, rows.rows, rows.rows);
    TRY(scratch->status);
    dpp_multiply(1, from->factor, PLAIN, rows, TRANSPOSED, 0, factor);
    dpp_multiply(1, rows, PLAIN, integral, PLAIN, 0, half);
    dpp_multiply(1, half, PLAIN, rows, TRANSPOSED, 0, moments);
    TRY(dpp_rkhs_create(window, &from->kernel, from->centres.rows, rows.rows, 0, conditioned));
    struct rkhs *to = (struct rkhs *)*conditioned;
    to->origin = from->origin;
    to->approximate = from->approximate;
    to->background = from->background;
    dpp_matrix_copy(from->centres, to->centres);
    return dpp_rkhs_diagonalise(to, factor, moments, scratch);
}

cdpp_status dpp_rkhs_intensity_given(const struct model *model, const struct pattern *seen,
                                     const double *points, size_t count, const struct job *job,
                                     struct arena *scratch, double *values)
{
    struct observation observation = {*seen, model->window, {0}};
    struct model *rest = NULL;
    TRY(dpp_pieces_subtract(model->window, seen->window, scratch, &observation.rest));
    cdpp_status status =
        dpp_rkhs_condition(model, &observation, model->window, job, scratch, &rest);
    if (status == CDPP_OK)
        status = dpp_rkhs_intensity(rest, points, count, scratch, values);
    dpp_model_free(rest);
    return status;
}

cdpp_status dpp_rkhs_score_given(const struct model *model, const struct observation *observation,
                                 struct patterns patterns, const struct job *job,
                                 struct arena *scratch, double *scores, bool *exact)
{
    struct model *rest = NULL;
    cdpp_status status =
        dpp_rkhs_condition(model, observation, observation->target, job, scratch, &rest);
    if (status == CDPP_OK)
        status = dpp_rkhs_score(rest, patterns, job, scratch, scores, exact);
    dpp_model_free(rest);
    TRY(status);
    /* That took the background's mass in all of the target. */
    for (size_t i = 0; i < patterns.count; i++)
        scores[i] += as_rkhs(model)->background *
                     (observation->target->volume - dpp_pieces_volume(observation->rest));
    return CDPP_OK;
}
