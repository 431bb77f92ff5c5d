/* The landmarks are the pivots of a Cholesky factorisation of K at test points. */
#include "sampler/landmarks.h"

#include "linalg/product.h"
#include "quadrature/quadrature.h"
#include "sampler/test_points.h"

#include <string.h>

enum {
    SHELLS = 128, /* in each of which the table takes s as constant */
    BLOCK = 256   /* nodes at a time */
};

/* By dimension. In space, each further digit costs several times the work. */
static const double tolerances[] = {1e-5, 1e-5, 1e-3};

/* Radians from one entry of the table to the next, which makes it good to 2e-8. */
static const double table_step = 0.03;

/* A product of two kernels reaches twice the cut, but has next to nothing beyond this. */
static const double product_band = 1.7;

/* Candidates to a wavelength of the cut, along an axis: half as many again as Nyquist's rate. */
static const double candidate_rate = 3;

static double diameter_of(cdpp_window *const *regions, size_t count)
{
    double squares = 0;
    for (size_t k = 0; k < regions[0]->dimension; k++) {
        double lower = INFINITY, upper = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            lower = lesser(lower, regions[i]->lower[k]);
            upper = greater(upper, regions[i]->upper[k]);
        }
        squares += square(upper - lower);
    }
    return sqrt(squares);
}

/* The mean of s between two frequencies. */
static double shell_level(const struct spectrum *spectrum, double inner, double outer)
{
    size_t d = spectrum->dimension;
    double mass =
        dpp_spectrum_mass_above(spectrum, inner) - dpp_spectrum_mass_above(spectrum, outer);
    return clamp(mass / (dpp_ball_kernel(d, outer, 0) - dpp_ball_kernel(d, inner, 0)),
                 dpp_spectrum_density(spectrum, outer), dpp_spectrum_density(spectrum, inner));
}

/* K(r) = the sum, over the steps by which s falls, of the step times the kernel of its ball. */
static void tabulate(const struct spectrum *spectrum, double cut, struct radial *table)
{
    double outside = 0;
    for (size_t shell = SHELLS; shell > 0; shell--) {
        double outer = cut * (double)shell / SHELLS;
        double level = shell_level(spectrum, cut * (double)(shell - 1) / SHELLS, outer);
        for (size_t i = 0; i < table->size && level != outside; i++)
            table->values[i] += (level - outside) * dpp_ball_kernel(spectrum->dimension, outer,
                                                                    dpp_radial_distance(table, i));
        outside = level;
    }
}

void dpp_landmarks_evaluate(const struct landmarks *landmarks, struct matrix points,
                            struct matrix values)
{
    struct cloud used = cloud_part(landmarks->points, 0, values.columns);
    for (size_t i = 0; i < points.rows; i++) {
        double x[3] = {0};
        memcpy(x, row_of(points, i), points.columns * sizeof *x);
        dpp_radial_read(&landmarks->kernel, x, used, row_of(values, i));
    }
}

void dpp_landmarks_gram(const struct landmarks *landmarks, struct matrix gram)
{
    for (size_t i = 0; i < gram.rows; i++) {
        double x[3];
        cloud_point(landmarks->points, i, x);
        dpp_radial_read(&landmarks->kernel, x, cloud_part(landmarks->points, 0, i + 1),
                        row_of(gram, i));
    }
}

/* One region's candidates, as the factorisation passes through them. */
struct landmark_pivoting {
    struct cloud candidates;
    double *residuals;    /* of K(x,x) */
    struct matrix factor; /* a row for each landmark, and a column for each candidate */
};

static size_t candidate_count(const cdpp_window *region, double cut)
{
    double count = dpp_window_fill(region);
    for (size_t k = 0; k < region->dimension; k++)
        count *= candidate_rate * cut * window_side(region, k) + 2;
    return 16 + (size_t)count;
}

/* Takes the landmarks so far out of the candidates' kernel. */
static cdpp_status start_pivoting(const struct landmarks *landmarks, struct matrix root,
                                  const cdpp_window *region, struct arena *scratch,
                                  struct landmark_pivoting *p)
{
    size_t count = candidate_count(region, landmarks->cut), known = root.rows;
    struct matrix points = dpp_matrix_new(scratch, count, region->dimension);
    struct matrix values = dpp_matrix_new(scratch, count, known);
    *p = (struct landmark_pivoting){dpp_cloud_new(scratch, count), NEW(scratch, double, count),
                                    dpp_matrix_new(scratch, known + count, count)};
    TRY(scratch->status);
    dpp_test_points_place(region, (struct matrix){0}, points);
    dpp_landmarks_evaluate(landmarks, points, values);
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, values);
    dpp_matrix_transpose(values, rows_of(p->factor, 0, known));
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < points.columns; k++)
            p->candidates.axes[k][i] = row_of(points, i)[k];
        p->residuals[i] = dpp_radial_at(&landmarks->kernel, 0) -
                          dpp_dot(row_of(values, i), row_of(values, i), known);
    }
    return CDPP_OK;
}

static size_t worst_candidate(const struct landmark_pivoting *p)
{
    size_t worst = 0;
    for (size_t i = 1; i < p->candidates.count; i++)
        worst = p->residuals[i] > p->residuals[worst] ? i : worst;
    return worst;
}

/* `root_row` gets the new landmark's row of the factor of K_PP. */
static void add_pivot(struct landmark_pivoting *p, size_t pivot, struct landmarks *landmarks,
                      double *root_row)
{
    size_t known = landmarks->points.count++;
    double x[3], *row = row_of(p->factor, known);
    cloud_point(p->candidates, pivot, x);
    for (size_t k = 0; k < 3; k++)
        landmarks->points.axes[k][known] = x[k];
    for (size_t j = 0; j < known; j++)
        root_row[j] = row_of(p->factor, j)[pivot];
    root_row[known] = sqrt(p->residuals[pivot]);
    dpp_radial_read(&landmarks->kernel, x, p->candidates, row);
    dpp_multiply_vector(-1, rows_of(p->factor, 0, known), TRANSPOSED, root_row, 1, row);
    for (size_t i = 0; i < p->candidates.count; i++) {
        row[i] /= root_row[known];
        p->residuals[i] -= square(row[i]);
    }
}

/* Adds landmarks until the region is served. `root`, the factor of K_PP, grows in `arena`. */
static cdpp_status extend(struct landmarks *landmarks, const cdpp_window *region,
                          struct arena *scratch, struct arena *arena, struct matrix *root)
{
    struct landmark_pivoting p;
    TRY(start_pivoting(landmarks, *root, region, scratch, &p));
    struct matrix grown = dpp_matrix_new(scratch, p.factor.rows, p.factor.rows);
    TRY(scratch->status);
    dpp_matrix_copy(*root, block_of(grown, 0, 0, root->rows, root->rows));
    double least = landmarks->tolerance * dpp_radial_at(&landmarks->kernel, 0);
    size_t *count = &landmarks->points.count;
    for (size_t pivot; *count < grown.rows && p.residuals[pivot = worst_candidate(&p)] > least;)
        add_pivot(&p, pivot, landmarks, row_of(grown, *count));
    dpp_arena_free(arena);
    *root = dpp_matrix_clone(arena, block_of(grown, 0, 0, *count, *count));
    return arena->status;
}

static cdpp_status extend_to_all(struct landmarks *landmarks, cdpp_window *const *regions,
                                 size_t count, const struct job *job, struct arena *root_arena)
{
    struct matrix root = dpp_matrix_new(root_arena, 0, 0);
    TRY(root_arena->status);
    for (size_t i = 0; i < count; i++) {
        struct arena scratch = {0};
        size_t candidates = candidate_count(regions[i], landmarks->cut);
        TRY(dpp_job_poll(job));
        TRY(dpp_job_afford(job, 3 * square((double)(root.rows + candidates)), "preparing a tile",
                           "simulate in a smaller window"));
        TRY(dpp_arena_finish(&scratch, extend(landmarks, regions[i], &scratch, root_arena, &root)));
        if (i == 0)
            landmarks->leading = root.rows;
    }
    return CDPP_OK;
}

cdpp_status dpp_landmarks_choose(const struct spectrum *spectrum, double cut,
                                 cdpp_window *const *regions, size_t count, const struct job *job,
                                 struct arena *arena, struct landmarks *landmarks)
{
    double range = diameter_of(regions, count);
    size_t most = 0, steps = 32 + (size_t)(2 * DPP_PI * cut * range / table_step);
    for (size_t i = 0; i < count; i++)
        most += candidate_count(regions[i], cut);
    *landmarks =
        (struct landmarks){dpp_radial_new(arena, range, steps, false), cut,
                           tolerances[spectrum->dimension - 1], dpp_cloud_new(arena, most), 0};
    TRY(arena->status);
    landmarks->points.count = 0;
    tabulate(spectrum, cut, &landmarks->kernel);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, extend_to_all(landmarks, regions, count, job, &scratch));
}

static cdpp_status integrate(const struct landmarks *landmarks, const cdpp_window *region,
                             const struct job *job, struct arena *scratch, struct matrix sum)
{
    double band = product_band * landmarks->cut;
    struct quadrature rule;
    TRY(dpp_quadrature_gauss(region, (double[]){band, band, band}, scratch, &rule));
    struct matrix values = dpp_matrix_new(scratch, BLOCK, sum.rows);
    TRY(scratch->status);
    for (size_t q = 0; q < rule.nodes.rows; q++)
        rule.weights[q] = sqrt(rule.weights[q]);
    for (size_t first = 0; first < rule.nodes.rows; first += BLOCK) {
        TRY(dpp_job_poll(job));
        values.rows = min_size(BLOCK, rule.nodes.rows - first);
        dpp_landmarks_evaluate(landmarks, rows_of(rule.nodes, first, values.rows), values);
        dpp_matrix_scale_rows(values, rule.weights + first);
        dpp_multiply_self(1, values, TRANSPOSED, 1, sum);
    }
    return CDPP_OK;
}

cdpp_status dpp_landmarks_integrate(const struct landmarks *landmarks, const cdpp_window *region,
                                    const struct job *job, struct matrix sum)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, integrate(landmarks, region, job, &scratch, sum));
}
