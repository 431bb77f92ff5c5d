/* The Gaussian family's likelihood on a square under a raster, where a dense rule would be too
 * large. The kernel is a product over the axes, and so are the functions f with K = sum f f. With B
 * the integral of p f f^T, cell by cell,
 *
 *     log det(I - K) = log det(I - B),   L_XX = K_XX + f_X^T ((I - B)^-1 - I) f_X.
 *
 * The functions that are left out add only their trace. */
#include "patchy.h"

static const double least_eigenvalue = 2e-3;

/* The kernel along one axis. */
struct factor {
    double alpha, *nodes, *values, *room;
    struct matrix coefficients; /* row i gives f_i from the kernel at the nodes */
    struct matrix grams;        /* row i * count + j holds the integral of f_i f_j over each cell */
    size_t count;
};

static inline void functions_at(const struct factor *factor, double x, double *values)
{
    for (size_t q = 0; q < factor->coefficients.columns; q++)
        factor->room[q] = exp(-square((x - factor->nodes[q]) / factor->alpha));
    dpp_multiply_vector(1, rows_of(factor->coefficients, 0, factor->count), PLAIN, factor->room, 0,
                        values);
}

static inline struct factor factor_of(struct habitat habitat, struct arena *arena)
{
    size_t m = habitat.nodes, n = habitat.cells * m;
    double unit[64], weights[64], half = habitat.side / (double)habitat.cells / 2;
    struct factor f = {habitat.alpha, NEW(arena, double, n), NEW(arena, double, n),
                       NEW(arena, double, n), .coefficients = dpp_matrix_new(arena, n, n)};
    double *roots = NEW(arena, double, n);
    dpp_gauss_legendre(m, unit, weights);
    for (size_t q = 0; q < n; q++) {
        size_t cell = q / m;
        f.nodes[q] = half * ((double)(2 * cell + 1) + unit[q % m]);
        roots[q] = sqrt(half * weights[q % m]);
        for (size_t r = 0; r <= q; r++)
            row_of(f.coefficients, q)[r] =
                roots[q] * roots[r] * exp(-square((f.nodes[q] - f.nodes[r]) / f.alpha));
    }
    ck_ok(dpp_eigen(f.coefficients, f.values, dpp_eigen_work(arena, n)));
    for (f.count = 1; f.values[0] * f.values[f.count] > least_eigenvalue;)
        f.count++;
    f.grams = dpp_matrix_new(arena, f.count * f.count, habitat.cells);
    for (size_t pair = 0; pair < f.grams.rows; pair++) {
        size_t i = pair / f.count, j = pair % f.count;
        for (size_t q = 0; q < n; q++)
            row_of(f.grams, pair)[q / m] += sqrt(f.values[i] * f.values[j]) *
                                            row_of(f.coefficients, i)[q] *
                                            row_of(f.coefficients, j)[q];
    }
    dpp_matrix_scale_columns(f.coefficients, roots);
    for (size_t i = 0; i < f.count; i++)
        dpp_matrix_scale(rows_of(f.coefficients, i, 1), 1 / sqrt(f.values[i]));
    return f;
}

struct separable {
    struct factor factor;
    size_t *pairs;          /* the functions that are kept, as i * count + j */
    struct matrix root;     /* of I - B */
    double log_determinant; /* of I - K */
};

static inline struct separable separate(struct habitat habitat, struct dense *dense)
{
    struct arena *arena = &dense->arena;
    struct factor f = factor_of(habitat, arena);
    size_t n = habitat.cells, order = 0, *pairs = NEW(arena, size_t, f.grams.rows);
    for (size_t pair = 0; pair < f.grams.rows; pair++)
        if (f.values[pair / f.count] * f.values[pair % f.count] > least_eigenvalue)
            pairs[order++] = pair;
    struct matrix p = dpp_matrix_new(arena, n, n), along_x = dpp_matrix_clone(arena, f.grams);
    struct separable made = {f, pairs, .root = dpp_matrix_new(arena, order, order)};
    for (size_t c = 0; c < n * n; c++) {
        p.data[c] =
            dense->process.trend.covariates.layers[0]->raster->cells[c] > 0 ? 1 : poor_share;
        made.log_determinant -= p.data[c] * square(habitat.side / (double)n);
    }
    dpp_multiply(1, f.grams, PLAIN, p, TRANSPOSED, 0, along_x);
    for (size_t a = 0; a < order; a++) {
        for (size_t b = 0; b <= a; b++)
            row_of(made.root, a)[b] =
                -dpp_dot(row_of(along_x, pairs[a] / f.count * f.count + pairs[b] / f.count),
                         row_of(f.grams, pairs[a] % f.count * f.count + pairs[b] % f.count), n);
        made.log_determinant -= row_of(made.root, a)[a]++;
    }
    ck_assert(dpp_cholesky(made.root));
    made.log_determinant += dpp_cholesky_log_determinant(made.root);
    return made;
}

static inline double separable_score(const struct separable *separable, struct dense *dense,
                                     struct matrix points)
{
    const struct factor *f = &separable->factor;
    size_t count = max_size(f->count, 1);
    double *scales = root_thinning(dense, points), *x = NEW(&dense->arena, double, 2 * f->count);
    struct matrix l = kernel_between(dense, points, scales, points, scales);
    struct matrix values = dpp_matrix_new(&dense->arena, points.rows, separable->root.rows);
    for (size_t i = 0; i < points.rows; i++) {
        functions_at(f, row_of(points, i)[0], x);
        functions_at(f, row_of(points, i)[1], x + f->count);
        for (size_t a = 0; a < values.columns; a++)
            row_of(values, i)[a] =
                scales[i] * x[separable->pairs[a] / count] * x[count + separable->pairs[a] % count];
    }
    dpp_multiply_self(-1, values, PLAIN, 1, l);
    dpp_triangular_solve(separable->root, TRANSPOSED, ON_RIGHT, values);
    dpp_multiply_self(1, values, PLAIN, 1, l);
    ck_assert(dpp_cholesky(l));
    return dpp_cholesky_log_determinant(l) + separable->log_determinant;
}

/* The true log-likelihood of each draw, by that formula where it applies. */
static inline double *true_scores(struct habitat habitat, struct dense *dense)
{
    struct patterns patterns = dpp_dataset_patterns(dense->dataset);
    double *scores = NEW(&dense->arena, double, patterns.count);
    struct separable separable = {0};
    if (habitat.dimension == 2 && habitat.alpha > 0 && !habitat.polygon &&
        !is_mapped(&dense->process.map))
        separable = separate(habitat, dense);
    else
        factor_by_cells(habitat, dense->window, dense);
    for (size_t i = 0; i < patterns.count; i++) {
        struct pattern pattern = patterns.items[i];
        struct matrix points =
            matrix_over((double *)pattern.points, pattern.count, habitat.dimension);
        scores[i] = separable.pairs ? separable_score(&separable, dense, points)
                                    : dense_score(dense, points);
    }
    return scores;
}
