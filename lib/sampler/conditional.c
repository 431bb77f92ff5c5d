/* On the tile and the known regions together, the likelihood kernel is
 *
 *     L(x,y) = K_xP (K_PP - H)^-1 K_Py,    H = the integral of K_Px K_xP over them.
 *
 * Given the points X, under a background nu, the tile holds the L-ensemble of
 *
 *     L'(x,y) = L(x,y) - L_xX (L_XX + nu I)^-1 L_Xy.
 *
 * Written in the tile's basis that is a matrix, from which a draw selects a subspace. Waves from
 * beyond the cut join it, and the points are those of the projection onto both. To a neighbour, the
 * waves' fraction of the points counts as background. */
#include "sampler/conditional.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "sampler/eigenbasis.h"
#include "sampler/ensemble.h"
#include "sampler/test_points.h"

#include <string.h>

enum {
    TESTS_PER_FUNCTION = 6
};

/* Eigenfunctions of K on the tile are dropped where their fraction of the largest eigenvalue is
 * below so many times the landmarks' tolerance. Together they hold about that fraction of the
 * points. */
static const double least_eigenvalue = 4;

static cdpp_status factorise(struct matrix a)
{
    return dpp_cholesky(a) ? CDPP_OK
                           : FAIL(CDPP_ERROR_NUMERIC, "the model's kernel is not positive definite "
                                                      "around a tile: ask for an exact draw");
}

/* With K_PP = R R^T, the eigenvalues of K on the tile are those of R^-1 H R^-T. */
static cdpp_status find_basis(struct stencil *stencil, struct arena *scratch, struct arena *arena)
{
    size_t order = stencil->landmarks.leading, rank = 0;
    struct matrix root = dpp_matrix_new(scratch, order, order);
    struct matrix vectors =
        dpp_matrix_clone(scratch, block_of(stencil->integrals[0], 0, 0, order, order));
    double *values = NEW(scratch, double, order);
    struct eigen_work work = dpp_eigen_work(scratch, order);
    TRY(scratch->status);
    dpp_landmarks_gram(&stencil->landmarks, root);
    TRY(factorise(root));
    dpp_triangular_solve(root, PLAIN, ON_LEFT, vectors);
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, vectors);
    TRY(dpp_eigen(vectors, values, work));
    dpp_triangular_solve(root, PLAIN, ON_RIGHT, vectors);

    stencil->missing = dpp_radial_at(&stencil->landmarks.kernel, 0);
    for (;
         rank < order && values[rank] > least_eigenvalue * stencil->landmarks.tolerance * values[0];
         rank++) {
        dpp_matrix_scale(rows_of(vectors, rank, 1), 1 / sqrt(values[rank]));
        stencil->missing -= values[rank] / stencil->tile->volume;
    }
    stencil->missing = fmax(stencil->missing, 0);
    stencil->basis = dpp_matrix_clone(arena, rows_of(vectors, 0, rank));
    return arena->status;
}

static cdpp_status tabulate_basis(struct stencil *stencil, struct arena *scratch,
                                  struct arena *arena)
{
    struct matrix basis = stencil->basis, integral = stencil->integrals[0];
    size_t count = TESTS_PER_FUNCTION * basis.rows;
    struct matrix points = dpp_matrix_new(scratch, count, stencil->tile->dimension);
    struct matrix values = dpp_matrix_new(scratch, count, basis.columns);
    stencil->tests = dpp_matrix_new(arena, count, basis.rows);
    stencil->overlaps = dpp_matrix_new(arena, basis.rows, integral.columns);
    TRY(scratch->status);
    TRY(arena->status);
    dpp_test_points_place(stencil->tile, (struct matrix){0}, points);
    dpp_landmarks_evaluate(&stencil->landmarks, points, values);
    dpp_multiply(1, values, PLAIN, basis, TRANSPOSED, 0, stencil->tests);
    dpp_multiply(1, basis, PLAIN, rows_of(integral, 0, basis.columns), PLAIN, 0, stencil->overlaps);
    return CDPP_OK;
}

struct integration {
    struct stencil *stencil;
    cdpp_window *const *regions;
};

static cdpp_status integrate(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    const struct integration *work = context;
    struct matrix integral = work->stencil->integrals[index];
    TRY(dpp_landmarks_integrate(&work->stencil->landmarks, work->regions[index], job, integral));
    dpp_matrix_mirror(integral);
    return CDPP_OK;
}

cdpp_status dpp_stencil_prepare(const struct spectrum *spectrum, double cut,
                                cdpp_window *const *regions, size_t count, const struct job *job,
                                struct arena *arena, struct stencil *stencil)
{
    *stencil = (struct stencil){.tile = regions[0], .count = count};
    dpp_tail_tabulate(spectrum, cut, &stencil->tail);
    TRY(dpp_landmarks_choose(spectrum, cut, regions, count, job, arena, &stencil->landmarks));
    size_t order = stencil->landmarks.points.count;
    TRY(dpp_job_afford(job, (double)count * square((double)order), "preparing a tile",
                       "simulate in a smaller window"));
    for (size_t i = 0; i < count; i++)
        stencil->integrals[i] = dpp_matrix_new(arena, order, order);
    TRY(arena->status);
    TRY(dpp_job_for(job, NULL, count, integrate, &(struct integration){stencil, regions}));

    struct arena scratch = {0};
    TRY(dpp_arena_finish(&scratch, find_basis(stencil, &scratch, arena)));
    return dpp_arena_finish(&scratch, tabulate_basis(stencil, &scratch, arena));
}

/* With a gain g, L = K_xP (K_PP / g - H)^-1 K_Py. `root` factors that matrix, and the overlaps are
 * divided by it. */
cdpp_status dpp_halo_prepare(const struct stencil *stencil, uint32_t known, double gain,
                             struct arena *arena, struct halo *halo)
{
    size_t order = stencil->overlaps.columns, rank = stencil->overlaps.rows;
    *halo = (struct halo){stencil, gain, dpp_matrix_new(arena, order, order),
                          dpp_matrix_clone(arena, stencil->overlaps),
                          dpp_matrix_new(arena, rank, rank)};
    TRY(arena->status);
    dpp_landmarks_gram(&stencil->landmarks, halo->root);
    dpp_matrix_scale(halo->root, 1 / gain);
    for (size_t i = 0; i < stencil->count; i++)
        if (i == 0 || known >> i & 1)
            dpp_add_scaled(-1, stencil->integrals[i].data, halo->root.data, order * order);
    TRY(factorise(halo->root));
    dpp_triangular_solve(halo->root, TRANSPOSED, ON_RIGHT, halo->overlaps);
    dpp_multiply_self(1, halo->overlaps, PLAIN, 0, halo->likelihood);
    return CDPP_OK;
}

/* The lower triangle of L', in the tile's basis. */
static cdpp_status condition(const struct halo *halo, struct matrix seen, double background,
                             struct arena *scratch, struct matrix *likelihood)
{
    const struct stencil *stencil = halo->stencil;
    struct matrix features = dpp_matrix_new(scratch, seen.rows, halo->root.rows);
    struct matrix among = dpp_matrix_new(scratch, seen.rows, seen.rows);
    struct matrix across = dpp_matrix_new(scratch, seen.rows, halo->likelihood.rows);
    *likelihood = dpp_matrix_clone(scratch, halo->likelihood);
    TRY(scratch->status);
    dpp_landmarks_evaluate(&stencil->landmarks, seen, features);
    dpp_triangular_solve(halo->root, TRANSPOSED, ON_RIGHT, features);
    dpp_multiply_self(1, features, PLAIN, 0, among);
    double unresolved = stencil->landmarks.tolerance * dpp_radial_at(&stencil->landmarks.kernel, 0);
    dpp_matrix_add_diagonal(among, background + halo->gain * (stencil->tail.mass + unresolved));
    TRY(factorise(among));
    dpp_multiply(1, features, PLAIN, halo->overlaps, TRANSPOSED, 0, across);
    dpp_triangular_solve(among, PLAIN, ON_LEFT, across);
    dpp_multiply_self(-1, across, TRANSPOSED, 1, *likelihood);
    return CDPP_OK;
}

/* What one draw projects onto. */
struct subspace {
    const struct landmarks *landmarks;
    struct matrix smooth; /* functions with a mean square of 1, in leading landmarks */
    double peak;          /* about the largest sum of their squares */
    struct matrix waves;
};

static cdpp_status features(const void *owner, struct matrix points, struct matrix values)
{
    const struct subspace *subspace = owner;
    size_t smooth = subspace->smooth.columns;
    if (smooth > 0)
        dpp_landmarks_evaluate(subspace->landmarks, points, columns_of(values, 0, smooth));
    for (size_t i = 0; i < points.rows; i++) {
        double x[3] = {0};
        memcpy(x, row_of(points, i), points.columns * sizeof *x);
        dpp_waves_evaluate(subspace->waves, x, row_of(values, i) + smooth);
    }
    return CDPP_OK;
}

static cdpp_status project(const struct subspace *subspace, const cdpp_window *tile, cdpp_rng *rng,
                           const struct job *job, struct arena *scratch, struct matrix *points)
{
    struct matrix smooth = subspace->smooth;
    size_t waves = subspace->waves.columns, count = smooth.rows + waves;
    struct matrix coefficients = dpp_matrix_new(scratch, count, smooth.columns + waves);
    TRY(scratch->status);
    dpp_matrix_copy(smooth, block_of(coefficients, 0, 0, smooth.rows, smooth.columns));
    dpp_matrix_add_diagonal(block_of(coefficients, smooth.rows, smooth.columns, waves, waves), 1);
    struct eigenfunctions functions = {.coefficients = coefficients,
                                       .blocks = 1,
                                       .ends = {count},
                                       .features = features,
                                       .owner = subspace};
    return dpp_span_draw(&functions, tile, subspace->peak + 2 * (double)waves, rng, job, scratch,
                         points);
}

/* From rows in the tile's basis. */
static cdpp_status express(const struct stencil *stencil, struct matrix span, struct arena *scratch,
                           struct subspace *subspace)
{
    struct matrix values = dpp_matrix_new(scratch, stencil->tests.rows, span.rows);
    subspace->smooth = dpp_matrix_new(scratch, span.rows, stencil->basis.columns);
    TRY(scratch->status);
    double scale = sqrt(stencil->tile->volume);
    dpp_multiply(scale, span, PLAIN, stencil->basis, PLAIN, 0, subspace->smooth);
    dpp_multiply(scale, stencil->tests, PLAIN, span, TRANSPOSED, 0, values);
    for (size_t i = 0; i < values.rows; i++)
        subspace->peak =
            greater(subspace->peak, dpp_dot(row_of(values, i), row_of(values, i), span.rows));
    return CDPP_OK;
}

cdpp_status dpp_conditional_draw(const struct halo *halo, struct matrix seen, double background,
                                 cdpp_rng *rng, const struct job *job, struct arena *scratch,
                                 struct matrix *points)
{
    const struct stencil *stencil = halo->stencil;
    struct subspace subspace = {.landmarks = &stencil->landmarks};
    struct matrix likelihood, span;
    TRY(condition(halo, seen, background, scratch, &likelihood));
    TRY(dpp_ensemble_select(likelihood, rng, scratch, &span));
    TRY(express(stencil, span, scratch, &subspace));
    TRY(dpp_waves_draw(&stencil->tail, halo->gain * stencil->tile->volume, rng, scratch,
                       &subspace.waves));
    return project(&subspace, stencil->tile, rng, job, scratch, points);
}

cdpp_status dpp_faint_draw(const struct tail *spectrum, double gain, const cdpp_window *tile,
                           cdpp_rng *rng, const struct job *job, struct arena *scratch,
                           struct matrix *points)
{
    struct subspace subspace = {0};
    TRY(dpp_waves_draw(spectrum, gain * tile->volume, rng, scratch, &subspace.waves));
    return project(&subspace, tile, rng, job, scratch, points);
}
