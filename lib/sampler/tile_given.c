/* Below the cut, the kernel K' of process/given.h is band-limited, and the tile's nodes give its
 * eigenfunctions. Waves from beyond the cut join those that a draw selects, as in conditional.c.
 * K' does not depend on p in the tile, so the draw is made at a bound on p, and thinned. */
#include "sampler/tile_given.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "sampler/eigenbasis.h"
#include "sampler/test_points.h"
#include "sampler/trend_bound.h"

#include <string.h>

enum {
    TEST_POINTS = 2048 /* for the bounds on p and J */
};

/* The cut rises until a tile meets one of these orders, or its halo so many times that. */
static const double whole_order = 900, tile_order = 400, halo_orders = 2;

/* Smaller eigenvalues of p K' are lost in the tables' errors. */
static const double least_eigenvalue = 1e-4;

static const double margin = 1.05;

struct discretisation dpp_discretisation_to_draw(const struct spectrum *spectrum, bool whole)
{
    struct discretisation discretisation = dpp_discretisation_to_score(spectrum);
    discretisation.most_level = DPP_FAINT_LEVEL;
    discretisation.spare_order = whole ? whole_order : tile_order;
    return discretisation;
}

/* Places rows of local points, and gives J at each. */
static struct cloud place(const struct tile_given *tile, struct matrix points,
                          struct arena *scratch, double **jacobians)
{
    struct cloud cloud = dpp_cloud_new(scratch, points.rows);
    *jacobians = NEW(scratch, double, points.rows);
    for (cloud.count = 0; scratch->status == CDPP_OK && cloud.count < points.rows;)
        cloud_append(&cloud, row_of(points, cloud.count), points.columns);
    dpp_region_place_all(&tile->given.region, &tile->layout->chart, cloud, *jacobians);
    return cloud;
}

/* Moves the rows that the tile holds to the front, and gives p and J at each. */
static cdpp_status survey(const struct tile_given *tile, struct matrix *points,
                          struct arena *scratch, double **thinning, double **jacobians)
{
    size_t count = 0;
    for (size_t i = 0; i < points->rows; i++)
        if (dpp_pieces_hold(tile->pieces, row_of(*points, i)))
            memmove(row_of(*points, count++), row_of(*points, i), points->columns * sizeof(double));
    points->rows = count;
    place(tile, *points, scratch, jacobians);
    return field_at(dpp_chart_thinning(&tile->layout->chart), *points, scratch, thinning);
}

static cdpp_status find_bounds(struct tile_given *tile, struct arena *scratch)
{
    const struct process *process = tile->layout->chart.process;
    tile->peak = tile->jacobian = is_even(process) ? 1 : 1e-9;
    for (size_t i = 0; !is_even(process) && i < tile->pieces.count; i++) {
        struct matrix points = dpp_matrix_new(scratch, TEST_POINTS, tile->cover->dimension);
        double *p, *jacobians;
        TRY(scratch->status);
        dpp_test_points_place(tile->pieces.items[i], (struct matrix){0}, points);
        TRY(survey(tile, &points, scratch, &p, &jacobians));
        tile->peak = fmax(tile->peak, largest_of(p, points.rows));
        tile->jacobian = fmax(tile->jacobian, margin * largest_of(jacobians, points.rows));
    }
    if (process->trend.kind != CDPP_TREND_NONE)
        tile->peak = dpp_trend_bound_above(&process->trend, tile->peak);
    return CDPP_OK;
}

static void read_low(const struct tile_given *tile, struct cloud rows, struct cloud columns,
                     struct matrix values)
{
    for (size_t i = 0; i < rows.count; i++) {
        double point[3];
        cloud_point(rows, i, point);
        dpp_radial_read(&tile->given.split.low, point, columns, row_of(values, i));
    }
}

/* With a on the tile's nodes Z, K'_xZ a is linear in K_xZ, the halo's K_xZ and K_xX. */
static cdpp_status expand(struct tile_given *tile, struct matrix a, struct matrix v,
                          struct matrix c, struct arena *arena)
{
    const struct given *given = &tile->given;
    size_t order = given->region.nystrom.nodes.count;
    tile->coefficients = dpp_matrix_new(arena, a.rows, a.columns + v.columns + c.columns);
    TRY(arena->status);
    struct matrix on_halo = columns_of(tile->coefficients, a.columns, v.columns),
                  on_points = columns_of(tile->coefficients, a.columns + v.columns, c.columns);
    dpp_matrix_copy(a, columns_of(tile->coefficients, 0, a.columns));
    dpp_multiply(-1, a, PLAIN, c, PLAIN, 0, on_points);
    dpp_triangular_solve(given->root, PLAIN, ON_RIGHT, on_points);
    dpp_multiply(1, a, PLAIN, v, PLAIN, 0, on_halo);
    dpp_multiply(1, on_points, PLAIN, given->features, PLAIN, 1, on_halo);
    struct matrix factors = matrix_over(given->work.factors, v.columns, order);
    for (size_t b = 0; b < given->region.nystrom.blocks; b++)
        dpp_triangular_solve(stacked_block(factors, b), PLAIN, ON_RIGHT,
                             columns_of(on_halo, b * order, order));
    return CDPP_OK;
}

/* With P = R R^T, the eigenvalues are those of R^-1 K'_ZZ R^-T. */
static cdpp_status diagonalise(struct tile_given *tile, const struct nystrom *nystrom,
                               struct arena *scratch, struct arena *arena)
{
    size_t order = tile->nodes.count, rank = 0;
    struct matrix v = dpp_matrix_new(scratch, order, tile->given.features.columns),
                  c = dpp_matrix_new(scratch, order, tile->given.points.count),
                  kernel = dpp_matrix_new(scratch, order, order),
                  root = dpp_matrix_new(scratch, order, order);
    struct eigen_work work = dpp_eigen_work(scratch, order);
    tile->eigenvalues = NEW(arena, double, order);
    TRY(scratch->status);
    dpp_given_project(&tile->given, &tile->given.split.low, tile->nodes, v, c);
    read_low(tile, tile->nodes, tile->nodes, kernel);
    dpp_multiply_self(1, v, PLAIN, 1, kernel);
    dpp_multiply_self(-1, c, PLAIN, 1, kernel);
    dpp_matrix_mirror(kernel);
    struct matrix vectors = dpp_matrix_clone(scratch, kernel);
    TRY(scratch->status);
    TRY(arena->status);
    dpp_nystrom_complement(nystrom, root);
    if (!dpp_cholesky(root))
        return FAIL(CDPP_ERROR_NUMERIC, "the rest of the window is too thin for its %zu nodes",
                    order);
    dpp_triangular_solve(root, PLAIN, ON_LEFT, vectors);
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, vectors);
    if (order > 0)
        TRY(dpp_eigen(vectors, tile->eigenvalues, work));
    for (; rank < order && tile->peak * tile->eigenvalues[rank] > least_eigenvalue; rank++)
        dpp_matrix_scale(rows_of(vectors, rank, 1),
                         sqrt(tile->cover->volume) / tile->eigenvalues[rank]);
    vectors.rows = rank;
    dpp_triangular_solve(root, PLAIN, ON_RIGHT, vectors);

    tile->squares = dpp_matrix_new(arena, rank, order);
    TRY(arena->status);
    dpp_multiply(1, vectors, PLAIN, kernel, PLAIN, 0, tile->squares);
    for (size_t i = 0; i < rank * order; i++)
        tile->squares.data[i] = square(tile->squares.data[i]);
    return expand(tile, vectors, v, c, arena);
}

/* The tile's own nodes weigh by J alone. */
static cdpp_status prepare(const struct surroundings *around,
                           const struct discretisation *discretisation, const struct job *job,
                           struct arena *scratch, struct arena *arena, struct tile_given *tile)
{
    const struct layout *layout = tile->layout;
    struct process unthinned = *layout->chart.process;
    unthinned.trend.kind = CDPP_TREND_NONE;
    struct chart chart = {&unthinned, layout->chart.frame};
    struct patch own, halo = around->halo;
    struct region region;
    TRY(find_bounds(tile, scratch));
    TRY(dpp_patch_create(&chart, tile->pieces, scratch, &own));
    own.one_block = true;
    own.peak = halo.peak = fmax(tile->peak, halo.peak);
    double order = discretisation->spare_order;
    double cut = fmin(dpp_patch_cut(&own, discretisation, order),
                      dpp_patch_cut(&halo, discretisation, halo_orders * order));
    TRY(dpp_job_afford(job, 6 * square(dpp_patch_order(&own, cut)), "a conditional draw",
                       "draw in a smaller window"));
    TRY(dpp_patch_region(&own, cut, job, scratch, &region));
    TRY(dpp_patch_region(&around->halo, cut, job, arena, &tile->given.region));
    tile->given.region.cut = cut; /* even if the halo is empty */
    dpp_region_place_all(&tile->given.region, &layout->chart, tile->given.points, NULL);
    TRY(dpp_given_factor(layout, dpp_patch_diameter(&around->all), job, arena, &tile->given));

    tile->image_volume = region.nystrom.integrals.p;
    tile->nodes = dpp_cloud_new(arena, region.nystrom.nodes.count);
    TRY(arena->status);
    for (size_t k = 0; k < 3; k++)
        for (size_t q = 0; q < tile->nodes.count; q++)
            tile->nodes.axes[k][q] = region.nystrom.nodes.axes[k][q] + region.nystrom.centre[k] -
                                     tile->given.region.nystrom.centre[k];
    dpp_tail_tabulate(&layout->spectrum, cut, &tile->tail);
    TRY(dpp_job_poll(job));
    return diagonalise(tile, &region.nystrom, scratch, arena);
}

cdpp_status dpp_tile_given_prepare(const struct layout *layout, const struct surroundings *around,
                                   struct cloud points, const struct discretisation *discretisation,
                                   const struct job *job, struct arena *arena,
                                   struct tile_given *tile)
{
    *tile = (struct tile_given){layout, around->tile.pieces, .given = {.points = points}};
    TRY(dpp_pieces_cover(tile->pieces, arena, &tile->cover));
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, prepare(around, discretisation, job, &scratch, arena, tile));
}

/* One attempt at a draw. */
struct attempt {
    const struct tile_given *tile;
    double peak, jacobian;
    bool passed; /* a bound was, and has been raised */
    struct matrix waves;
};

static cdpp_status evaluate(const struct attempt *attempt, struct matrix points,
                            struct matrix values, struct arena *scratch)
{
    const struct tile_given *tile = attempt->tile;
    const struct given *given = &tile->given;
    size_t own = tile->nodes.count, halo = given->features.columns;
    double *jacobians, wave_scale = sqrt(tile->cover->volume / tile->image_volume);
    struct cloud cloud = place(tile, points, scratch, &jacobians);
    TRY(scratch->status);
    read_low(tile, cloud, tile->nodes, columns_of(values, 0, own));
    dpp_nystrom_cross(&given->region.nystrom, &given->split.low, cloud,
                      columns_of(values, own, halo));
    read_low(tile, cloud, given->points, columns_of(values, own + halo, given->points.count));
    for (size_t i = 0; i < points.rows; i++) {
        double x[3];
        struct matrix waves =
            block_of(values, i, tile->coefficients.columns, 1, attempt->waves.columns);
        cloud_point(cloud, i, x);
        dpp_waves_evaluate(attempt->waves, x, waves.data);
        dpp_matrix_scale(waves, wave_scale);
        bool inside = tile->pieces.count == 1 || dpp_pieces_hold(tile->pieces, row_of(points, i));
        dpp_matrix_scale(rows_of(values, i, 1), inside ? sqrt(jacobians[i]) : 0);
    }
    return CDPP_OK;
}

static cdpp_status features(const void *attempt, struct matrix points, struct matrix values)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, evaluate(attempt, points, values, &scratch));
}

static cdpp_status draw_interacting(struct attempt *attempt, cdpp_rng *rng, const struct job *job,
                                    struct arena *scratch, struct matrix *points)
{
    const struct tile_given *tile = attempt->tile;
    struct matrix all = tile->coefficients;
    TRY(dpp_waves_draw(&tile->tail, attempt->peak * tile->image_volume, rng, scratch,
                       &attempt->waves));
    size_t waves = attempt->waves.columns, count = 0;
    struct matrix chosen = dpp_matrix_new(scratch, all.rows + waves, all.columns + waves);
    double *sums = NEW(scratch, double, tile->nodes.count + 1);
    TRY(scratch->status);
    for (size_t i = 0; i < all.rows; i++) {
        if (cdpp_rng_uniform(rng) >= attempt->peak * tile->eigenvalues[i])
            continue;
        dpp_matrix_copy(rows_of(all, i, 1), block_of(chosen, count++, 0, 1, all.columns));
        dpp_add_scaled(1, row_of(tile->squares, i), sums, tile->nodes.count);
    }
    dpp_matrix_add_diagonal(block_of(chosen, count, all.columns, waves, waves), 1);
    chosen.rows = count + waves;
    struct eigenfunctions functions = {.coefficients = chosen,
                                       .blocks = 1,
                                       .ends = {chosen.rows},
                                       .features = features,
                                       .owner = attempt};
    double peak = largest_of(sums, tile->nodes.count + 1) +
                  2 * (double)waves * tile->cover->volume / tile->image_volume;
    return dpp_span_draw(&functions, tile->cover, attempt->jacobian * peak, rng, job, scratch,
                         points);
}

/* Adds to `kept` each point with the chance p / peak, times J / jacobian if they are `uniform`. */
static cdpp_status thin(struct attempt *attempt, struct matrix points, bool uniform, cdpp_rng *rng,
                        struct arena *scratch, struct matrix *kept)
{
    const struct trend *trend = &attempt->tile->layout->chart.process->trend;
    double *p, *jacobians;
    TRY(survey(attempt->tile, &points, scratch, &p, &jacobians));
    for (size_t i = 0; i < points.rows; i++) {
        if (p[i] > attempt->peak || jacobians[i] > attempt->jacobian) {
            attempt->peak = fmax(attempt->peak, fmax(p[i], dpp_trend_bound_above(trend, p[i])));
            attempt->jacobian = fmax(attempt->jacobian, margin * jacobians[i]);
            attempt->passed = true;
        }
        double chance = p[i] / attempt->peak * (uniform ? jacobians[i] / attempt->jacobian : 1);
        if (cdpp_rng_uniform(rng) < chance)
            dpp_matrix_copy(rows_of(points, i, 1), rows_of(*kept, kept->rows++, 1));
    }
    return CDPP_OK;
}

static cdpp_status try_draw(struct attempt *attempt, cdpp_rng *rng, const struct job *job,
                            struct arena *scratch, struct arena *arena, struct matrix *points)
{
    const cdpp_window *cover = attempt->tile->cover;
    struct matrix interacting;
    TRY(draw_interacting(attempt, rng, job, scratch, &interacting));
    double mean =
        attempt->tile->layout->background * attempt->peak * attempt->jacobian * cover->volume;
    struct matrix background =
        dpp_matrix_new(scratch, dpp_rng_poisson(rng, mean), cover->dimension);
    *points = dpp_matrix_new(arena, interacting.rows + background.rows, cover->dimension);
    TRY(scratch->status);
    TRY(arena->status);
    for (size_t i = 0; i < background.rows; i++)
        dpp_window_draw(cover, rng, row_of(background, i));
    points->rows = 0;
    TRY(thin(attempt, interacting, false, rng, scratch, points));
    return thin(attempt, background, true, rng, scratch, points);
}

cdpp_status dpp_tile_given_draw(const struct tile_given *tile, cdpp_rng *rng, const struct job *job,
                                struct arena *arena, struct matrix *points)
{
    struct attempt attempt = {tile, tile->peak, tile->jacobian, .passed = true};
    while (attempt.passed) {
        struct arena scratch = {0};
        attempt.passed = false;
        TRY(dpp_arena_finish(&scratch, try_draw(&attempt, rng, job, &scratch, arena, points)));
    }
    return CDPP_OK;
}
