/* A pivoted Cholesky factorisation of the band's own kernel picks nodes Z, with factor R, and gives
 * features phi(x) from which R^-T phi(x) interpolates any function in the band. With C the integral
 * of phi phi^T, the interpolants' mass matrix is R^-T C R^-1, and its inverse is P = R C^-1 R^T.
 *
 * A polygon's rule has a dozen nodes for each that is picked. So this is done twice: on patches of
 * the rule, where it is cheap, and then on the nodes that the patches picked. */
#include "fredholm/skeleton.h"

#include "gram/gram.h"
#include "kernel/spectrum.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "window/neighbours.h"
#include "window/rings.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The fraction of a band-limited function's power that interpolation may miss. */
static const double fine_tolerance = 1e-5, coarse_tolerance = 3e-3;

/* The patches may miss this fraction of that. */
static const double patch_fraction = 0.01;

/* A patch's side, in cycles at the cut. */
static const double patch_cycles = 5;

enum {
    PATCH_CAP = 400 /* a full patch picks about 230 */
};

/* A node of the rule, and the patch that it lies in. */
struct member {
    double patch;
    size_t node;
};

/* The nodes that patches have picked, one after another. */
struct picks {
    struct matrix nodes;
    struct matrix *roots; /* for each patch, an S whose S S^T is the mass matrix of its nodes */
    size_t patch_count;
};

/* A cdpp_kernel_callback that reads a table. */
static int read_table(void *table, size_t dimension, const double *x, size_t x_count,
                      const double *y, size_t y_count, double *values)
{
    enum {
        RUN = 256
    };
    double axes[3][RUN] = {{0}};
    for (size_t first = 0; first < y_count; first += RUN) {
        struct cloud run = {{axes[0], axes[1], axes[2]}, min_size(RUN, y_count - first)};
        for (size_t j = 0; j < run.count; j++)
            for (size_t k = 0; k < dimension; k++)
                axes[k][j] = y[(first + j) * dimension + k];
        for (size_t i = 0; i < x_count; i++)
            dpp_radial_read(table, (double[]){x[2 * i], x[2 * i + 1], 0}, run,
                            values + i * y_count + first);
    }
    return 0;
}

/* Finer than a split's tables, since the factorisation magnifies their error. */
static struct radial tabulate_band(double cut, double range, struct arena *arena)
{
    struct radial table =
        dpp_radial_new(arena, range, 32 + (size_t)(2 * DPP_PI * cut * range / 0.02), false);
    for (size_t i = 0; table.values && i < table.size; i++)
        table.values[i] = dpp_ball_kernel(2, cut, dpp_radial_distance(&table, i));
    return table;
}

/* Sets `root`, which is zero, to the Cholesky factor of F F^T. */
static cdpp_status factor_moments(struct matrix features, struct matrix root)
{
    dpp_multiply_self(1, features, PLAIN, 0, root);
    /* For slivers, where a node may have next to no weight. */
    for (size_t i = 0; i < root.rows; i++)
        row_of(root, i)[i] *= 1 + 1e-11;
    if (!dpp_cholesky(root))
        return FAIL(CDPP_ERROR_NUMERIC, "the window is too thin for its %zu nodes", root.rows);
    return CDPP_OK;
}

static int compare_members(const void *a, const void *b)
{
    const struct member *x = a, *y = b;
    return x->patch != y->patch ? compare_numbers(&x->patch, &y->patch)
                                : (x->node > y->node) - (x->node < y->node);
}

static void sort_into_patches(struct bounds box, struct matrix nodes, double cut,
                              struct member *members)
{
    for (size_t q = 0; q < nodes.rows; q++) {
        members[q] = (struct member){0, q};
        for (size_t k = 0; k < 2; k++) {
            double side = box.upper[k] - box.lower[k] + DBL_MIN,
                   across = ceil(side * cut / patch_cycles);
            double place = floor((row_of(nodes, q)[k] - box.lower[k]) / side * across);
            members[q].patch = members[q].patch * across + clamp(place, 0, across - 1);
        }
    }
    qsort(members, nodes.rows, sizeof *members, compare_members);
}

/* A patch, and the arena for what outlives the work on it. */
struct skeleton_patch {
    const struct kernel *kernel;
    struct quadrature rule;
    const struct member *members;
    size_t count;
    double tolerance;
    struct arena *arena;
};

static cdpp_status pick_in_patch(struct skeleton_patch patch, const struct job *job,
                                 struct arena *scratch, struct picks *picks)
{
    struct matrix nodes = dpp_matrix_new(scratch, patch.count, 2);
    double *root_weights = NEW(scratch, double, patch.count);
    TRY(scratch->status);
    for (size_t q = 0; q < patch.count; q++) {
        dpp_matrix_copy(rows_of(patch.rule.nodes, patch.members[q].node, 1), rows_of(nodes, q, 1));
        root_weights[q] = sqrt(patch.rule.weights[patch.members[q].node]);
    }
    struct gram gram;
    struct gram_request request = {patch.kernel, points_in(nodes), .cap = PATCH_CAP,
                                   .tolerance = patch.tolerance};
    TRY(dpp_gram_factorise(&request, job, scratch, scratch, &gram));

    size_t rank = gram.centres.rows;
    struct matrix root = picks->roots[picks->patch_count++] =
        dpp_matrix_new(patch.arena, rank, rank);
    TRY(patch.arena->status);
    dpp_matrix_scale_columns(gram.features, root_weights);
    TRY(factor_moments(gram.features, root));
    dpp_triangular_solve(gram.lower, TRANSPOSED, ON_LEFT, root);
    dpp_matrix_copy(gram.centres, rows_of(picks->nodes, picks->nodes.rows, rank));
    picks->nodes.rows += rank;
    return CDPP_OK;
}

static cdpp_status pick_in_patches(struct bounds box, struct skeleton_patch patch, double cut,
                                   const struct job *job, struct picks *picks)
{
    struct arena *arena = patch.arena;
    size_t count = patch.rule.nodes.rows;
    struct member *members = NEW(arena, struct member, count);
    *picks = (struct picks){dpp_matrix_new(arena, count, 2), NEW(arena, struct matrix, count), 0};
    TRY(arena->status);
    picks->nodes.rows = 0;
    sort_into_patches(box, patch.rule.nodes, cut, members);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && members[end].patch == members[first].patch)
            end++;
        patch.members = members + first;
        patch.count = end - first;
        struct arena scratch = {0};
        TRY(dpp_arena_finish(&scratch, pick_in_patch(patch, job, &scratch, picks)));
    }
    return CDPP_OK;
}

static cdpp_status form_precision(const struct gram *gram, const struct picks *picks,
                                  struct arena *scratch, struct nystrom *nystrom)
{
    size_t rank = gram->lower.rows;
    struct matrix moments = dpp_matrix_new(scratch, rank, rank), root = gram->lower;
    struct matrix room = dpp_matrix_new(scratch, rank, PATCH_CAP);
    TRY(scratch->status);
    for (size_t i = 0, first = 0; i < picks->patch_count; first += picks->roots[i++].rows) {
        struct matrix features = columns_of(gram->features, first, picks->roots[i].rows);
        struct matrix weighted = matrix_over(room.data, rank, features.columns);
        dpp_multiply(1, features, PLAIN, picks->roots[i], PLAIN, 0, weighted);
        dpp_matrix_copy(weighted, features);
    }
    TRY(factor_moments(gram->features, moments));

    nystrom->log_determinant =
        dpp_cholesky_log_determinant(root) - dpp_cholesky_log_determinant(moments);
    dpp_triangular_solve(moments, TRANSPOSED, ON_RIGHT, root);
    dpp_multiply_self(1, root, PLAIN, 0, nystrom->precision);
    return CDPP_OK;
}

cdpp_status dpp_skeleton(struct quadrature rule, double cut, bool coarse, const struct job *job,
                         struct arena *scratch, struct arena *arena, struct nystrom *nystrom)
{
    struct bounds box;
    dpp_bounding_box(rule.nodes.data, rule.nodes.rows, 2, box.lower, box.upper);
    double diameter = sqrt(squared_distance(box.lower, box.upper, 2));
    struct radial table = tabulate_band(cut, diameter + 0.1 / cut, scratch);
    struct kernel kernel = {CDPP_KERNEL_CALLBACK, 1, {1 / cut}, read_table, &table};
    double tolerance = coarse ? coarse_tolerance : fine_tolerance;
    struct picks picks;
    struct skeleton_patch whole = {&kernel, rule, .tolerance = patch_fraction * tolerance,
                                   .arena = scratch};
    TRY(pick_in_patches(box, whole, cut, job, &picks));

    struct gram gram;
    struct gram_request request = {&kernel, points_in(picks.nodes), .cap = picks.nodes.rows,
                                   .tolerance = tolerance};
    TRY(dpp_gram_factorise(&request, job, scratch, scratch, &gram));
    nystrom->nodes = dpp_cloud_new(arena, gram.centres.rows);
    nystrom->precision = dpp_matrix_new(arena, gram.centres.rows, gram.centres.rows);
    TRY(arena->status);
    for (size_t i = 0; i < gram.centres.rows; i++)
        for (size_t k = 0; k < 2; k++)
            nystrom->nodes.axes[k][i] = row_of(gram.centres, i)[k] - nystrom->centre[k];
    return form_precision(&gram, &picks, scratch, nystrom);
}
