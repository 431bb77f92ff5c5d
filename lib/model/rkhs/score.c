/* The log-likelihood of a pattern X: log det(L_X + nu I) - log det(I + L) - nu |W|. */
#include "model/rkhs/private.h"

#include "fredholm/determinant.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "linalg/root.h"

#include <math.h>

/* The functions y lose some digits to cancellation. Past this condition, none may be left. */
static const double largest_condition = 1e11;

struct scoring {
    const struct rkhs *rkhs;
    struct patterns patterns;
    double *scores;
    atomic_bool unresolved;
};

/* log det Y Y^T, from Y itself: with no background, the product may be singular to rounding. */
static cdpp_status log_bare_janossy(struct scoring *scoring, struct point_list points,
                                    struct arena *arena, double *value)
{
    const struct rkhs *rkhs = scoring->rkhs;
    size_t rank = rkhs->factor.columns;
    *value = points.count == 0 ? 0 : -INFINITY;
    if (points.count == 0 || points.count > rank)
        return CDPP_OK;
    struct matrix room =
        dpp_matrix_new(arena, min_size(points.count, DPP_RKHS_BLOCK), rkhs->centres.rows);
    struct gram_root root = dpp_gram_root_new(arena, points.count, rank);
    TRY(arena->status);
    TRY(dpp_rkhs_functions(rkhs, points, room, gram_root_block(&root, rank)));
    dpp_gram_root_absorb(&root, rank);
    double condition;
    *value = dpp_gram_root_finish(&root, &condition);
    if (!(condition < largest_condition))
        atomic_store(&scoring->unresolved, true);
    return CDPP_OK;
}

/* log det(Y Y^T + nu I). With more points than columns it is, for N points and k columns,
 * log det(Y^T Y + nu I) + (N - k) log nu, and Y is needed only a block at a time. */
static cdpp_status log_janossy(const struct rkhs *rkhs, struct point_list points,
                               const struct job *job, struct arena *arena, double *value)
{
    size_t rank = rkhs->factor.columns, order = min_size(points.count, rank);
    bool tall = points.count > rank;
    struct matrix room =
        dpp_matrix_new(arena, min_size(points.count, DPP_RKHS_BLOCK), rkhs->centres.rows);
    struct matrix y = dpp_matrix_new(arena, tall ? room.rows : points.count, rank);
    struct matrix gram = dpp_matrix_new(arena, order, order);
    TRY(arena->status);
    for (size_t first = 0; first < points.count; first += y.rows) {
        TRY(dpp_job_poll(job));
        struct point_list some = points_from(points, first, y.rows);
        TRY(dpp_rkhs_functions(rkhs, some, room, y));
        dpp_multiply_self(1, rows_of(y, 0, some.count), tall ? TRANSPOSED : PLAIN, 1, gram);
    }
    dpp_matrix_add_diagonal(gram, rkhs->background);
    if (!dpp_cholesky(gram))
        return FAIL(CDPP_ERROR_NUMERIC, "the likelihood of a pattern of %zu points overflowed",
                    points.count);
    *value = dpp_cholesky_log_determinant(gram) +
             (tall ? (double)(points.count - rank) * log(rkhs->background) : 0);
    return CDPP_OK;
}

static cdpp_status score_pattern(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    struct scoring *scoring = context;
    const struct pattern *pattern = &scoring->patterns.items[index];
    struct point_list points = {pattern->points, pattern->count, pattern->window->dimension};
    struct arena arena = {0};
    double *score = &scoring->scores[index];
    return dpp_arena_finish(&arena, scoring->rkhs->background > 0
                                        ? log_janossy(scoring->rkhs, points, job, &arena, score)
                                        : log_bare_janossy(scoring, points, &arena, score));
}

cdpp_status dpp_rkhs_score(const struct model *model, struct patterns patterns,
                           const struct job *job, struct arena *scratch, double *scores,
                           bool *exact)
{
    (void)scratch;
    for (size_t l = 0; l < patterns.count; l++)
        if (!dpp_window_equal(patterns.items[l].window, model->window))
            return FAIL(CDPP_ERROR_UNSUPPORTED,
                        "pattern %zu is not in the fit's own window, which is the only one where "
                        "the paper's model is defined: use that window, or the stationary model",
                        l + 1);
    const struct rkhs *rkhs = as_rkhs(model);
    struct scoring scoring = {rkhs, patterns, scores, false};
    TRY(dpp_job_for(job, "scoring", patterns.count, score_pattern, &scoring));
    double normaliser = dpp_fredholm_log_determinant(rkhs->eigenvalues, rkhs->factor.columns, 1) +
                        rkhs->background * model->window->volume;
    for (size_t l = 0; l < patterns.count; l++)
        scores[l] -= normaliser;
    *exact = !rkhs->approximate && !atomic_load(&scoring.unresolved);
    return CDPP_OK;
}
