/* With Z the patterns' whitened features, one above another, G = Z^T Z / s. With H = L L^T, the
 * gains are the eigenvalues of L^-1 G L^-T. Where there are fewer points than features, they come
 * from the smaller matrix Z H^-1 Z^T / s. */
#include "solver/directions.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "solver/objective.h"

enum {
    MOST_LANES = 4 /* each holds a whole G */
};

struct search {
    const struct problem *problem;
    struct matrix factor; /* W; without data, the diagonal below */
    double *scales;       /* (D + lambda I)^(-1/2) */
    struct matrix metric; /* L, where there is a factor */
    size_t lanes;
    struct matrix sums[MOST_LANES];
};

struct whitening_room {
    struct matrix y, gram;
};

static struct whitening_room new_room(const struct search *search, struct arena *arena)
{
    size_t largest = dpp_problem_largest(search->problem);
    size_t width = search->factor.data ? search->factor.columns : 0;
    return (struct whitening_room){dpp_matrix_new(arena, largest, width),
                                   dpp_matrix_new(arena, largest, largest)};
}

/* Writes a pattern's rows of Z. At the start L is diagonal, and they are those of Z L^-T. */
static cdpp_status whiten(const struct search *search, size_t pattern, struct whitening_room room,
                          struct matrix z)
{
    struct matrix y = z, whitener = matrix_over(room.gram.data, z.rows, z.rows);
    dpp_matrix_copy(search->problem->patterns[pattern], z);
    if (search->factor.data) {
        y = rows_of(room.y, 0, z.rows);
        dpp_multiply(1, z, PLAIN, search->factor, PLAIN, 0, y);
    } else {
        dpp_matrix_scale_columns(z, search->scales);
    }
    if (isinf(dpp_problem_whiten(search->problem, y, whitener)))
        return dpp_problem_refuse(search->problem, pattern);
    dpp_triangular_multiply(whitener, PLAIN, ON_LEFT, z);
    return CDPP_OK;
}

static cdpp_status sum_lane_in(const struct search *search, size_t lane, const struct job *job,
                               struct arena *arena)
{
    const struct problem *problem = search->problem;
    struct whitening_room room = new_room(search, arena);
    struct matrix z = dpp_matrix_new(arena, room.gram.rows, problem->feature_count);
    TRY(arena->status);
    size_t end = lane_begin(problem, lane + 1, search->lanes);
    for (size_t l = lane_begin(problem, lane, search->lanes); l < end; l++) {
        TRY(dpp_job_poll(job));
        z.rows = problem->patterns[l].rows;
        TRY(whiten(search, l, room, z));
        dpp_multiply_self(1 / (double)problem->pattern_count, z, TRANSPOSED, 1, search->sums[lane]);
    }
    return CDPP_OK;
}

static cdpp_status sum_lane(void *context, size_t lane, size_t worker, const struct job *job)
{
    (void)worker;
    struct arena arena = {0};
    return dpp_arena_finish(&arena, sum_lane_in(context, lane, job, &arena));
}

/* L^-1 G L^-T */
static cdpp_status reduce_over_features(struct search *search, const struct job *job,
                                        struct arena *arena, struct matrix *reduced)
{
    size_t order = search->problem->feature_count;
    search->lanes = min_size(dpp_problem_lanes(search->problem), MOST_LANES);
    for (size_t lane = 0; lane < search->lanes; lane++)
        search->sums[lane] = dpp_matrix_new(arena, order, order);
    TRY(arena->status);
    TRY(dpp_job_for(job, NULL, search->lanes, sum_lane, search));
    *reduced = search->sums[0];
    for (size_t lane = 1; lane < search->lanes; lane++)
        dpp_add_scaled(1, search->sums[lane].data, reduced->data, order * order);
    if (search->factor.data) {
        dpp_matrix_mirror(*reduced);
        dpp_triangular_solve(search->metric, PLAIN, ON_LEFT, *reduced);
        dpp_triangular_solve(search->metric, TRANSPOSED, ON_RIGHT, *reduced);
    }
    return CDPP_OK;
}

/* Z H^-1 Z^T / s, leaving Z L^-T in `z` */
static cdpp_status reduce_over_points(const struct search *search, struct matrix z,
                                      struct arena *arena, struct matrix *reduced)
{
    const struct problem *problem = search->problem;
    struct whitening_room room = new_room(search, arena);
    *reduced = dpp_matrix_new(arena, z.rows, z.rows);
    TRY(arena->status);
    for (size_t l = 0, row = 0; l < problem->pattern_count; row += problem->patterns[l++].rows)
        TRY(whiten(search, l, room, rows_of(z, row, problem->patterns[l].rows)));
    if (search->factor.data)
        dpp_triangular_solve(search->metric, TRANSPOSED, ON_RIGHT, z);
    dpp_multiply_self(1 / (double)problem->pattern_count, z, PLAIN, 0, *reduced);
    return CDPP_OK;
}

static void normalise_rows(struct matrix m)
{
    for (size_t i = 0; i < m.rows; i++) {
        double length = sqrt(dpp_dot(row_of(m, i), row_of(m, i), m.columns));
        dpp_matrix_scale(rows_of(m, i, 1), length > 0 ? 1 / length : 0);
    }
}

static cdpp_status find(struct search *search, size_t wanted, const struct job *job,
                        struct arena *arena, struct directions *directions)
{
    size_t features = search->problem->feature_count, total = dpp_problem_total(search->problem);
    size_t order = min_size(features, total);
    bool over_points = total < features;
    struct matrix reduced, z = dpp_matrix_new(arena, over_points ? total : 0, features);
    struct matrix vectors = dpp_matrix_new(arena, min_size(wanted, order), features);
    double *gains = NEW(arena, double, order);
    struct eigen_work work = dpp_eigen_work(arena, order);
    TRY(arena->status);
    TRY(over_points ? reduce_over_points(search, z, arena, &reduced)
                    : reduce_over_features(search, job, arena, &reduced));
    TRY(dpp_job_poll(job));
    TRY(wanted ? dpp_eigen(reduced, gains, work) : dpp_eigenvalues(reduced, gains, work));

    if (over_points) {
        dpp_multiply(1, rows_of(reduced, 0, vectors.rows), PLAIN, z, PLAIN, 0, vectors);
        normalise_rows(vectors);
    } else {
        dpp_matrix_copy(rows_of(reduced, 0, vectors.rows), vectors);
    }
    if (search->factor.data)
        dpp_triangular_solve(search->metric, PLAIN, ON_RIGHT, vectors);
    else
        dpp_matrix_scale_columns(vectors, search->scales);
    *directions = (struct directions){gains, vectors};
    return CDPP_OK;
}

static cdpp_status factorise_metric(const struct problem *problem, struct matrix factor,
                                    struct arena *arena, struct matrix *metric)
{
    struct matrix pulled = dpp_matrix_clone(arena, factor);
    struct matrix inner = dpp_matrix_new(arena, factor.columns, factor.columns);
    *metric = dpp_matrix_new(arena, factor.rows, factor.rows);
    TRY(arena->status);
    dpp_matrix_scale_rows(pulled, problem->moments);
    dpp_multiply(1, factor, TRANSPOSED, pulled, PLAIN, 0, inner);
    dpp_matrix_add_diagonal(inner, 1);
    if (dpp_cholesky(inner)) {
        dpp_triangular_solve(inner, TRANSPOSED, ON_RIGHT, pulled);
        dpp_multiply_self(-1, pulled, PLAIN, 0, *metric);
        for (size_t i = 0; i < factor.rows; i++)
            row_of(*metric, i)[i] += problem->moments[i] + problem->lambda;
        if (dpp_cholesky(*metric))
            return CDPP_OK;
    }
    return FAIL(CDPP_ERROR_NUMERIC, "lambda is %g, which is lost in rounding: raise it",
                problem->lambda);
}

cdpp_status dpp_directions_to_add(const struct problem *problem, struct matrix factor,
                                  size_t wanted, const struct job *job, struct arena *arena,
                                  struct directions *directions)
{
    struct search search = {.problem = problem, .factor = factor};
    TRY(factorise_metric(problem, factor, arena, &search.metric));
    return find(&search, wanted, job, arena, directions);
}

cdpp_status dpp_directions_to_start(const struct problem *problem, size_t wanted,
                                    const struct job *job, struct arena *arena,
                                    struct directions *directions)
{
    struct search search = {.problem = problem,
                            .scales = NEW(arena, double, problem->feature_count)};
    TRY(arena->status);
    for (size_t i = 0; i < problem->feature_count; i++)
        search.scales[i] = 1 / sqrt(problem->moments[i] + problem->lambda);
    return find(&search, wanted, job, arena, directions);
}
