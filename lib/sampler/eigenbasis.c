/* Candidates are drawn under a ceiling of height h(x), and become proposals with probability
 * |Phi|^2 / (bound h). The bound comes from the test points and is checked at every candidate; if
 * it is passed, it is raised and the draw starts again. */
#include "sampler/eigenbasis.h"

#include "linalg/product.h"
#include "sampler/ceiling.h"
#include "sampler/projection.h"
#include "sampler/test_points.h"

#include <math.h>
#include <string.h>

enum {
    TEST_POINTS = 4096,
    BLOCK = 128, /* points evaluated at a time */
    SMALL_BLOCK =
        32, /* the same, for a draw of fewer points than this, which would waste most of a block */
    PATIENCE = 1 << 22 /* candidates for one proposal */
};

static const double margin = 1.15;

/* Some functions at a block of points. */
struct function_values {
    struct eigenfunctions functions;
    struct matrix features, values;
};

/* The eigenfunctions that one draw has selected. */
struct selected_functions {
    struct proposer proposer;
    struct ceiling ceiling;
    double bound, largest; /* the largest |Phi|^2 / h that has been seen */

    struct matrix points; /* a block of candidates */
    double heights[BLOCK];
    struct function_values at; /* some or all of them */
    size_t next;               /* the first that is unused */
};

static struct function_values start_evaluation(const struct eigenfunctions *functions, size_t rows,
                                               struct arena *arena)
{
    struct matrix coefficients = functions->coefficients;
    return (struct function_values){
        *functions, dpp_matrix_new(arena, rows, functions->blocks * coefficients.columns),
        dpp_matrix_new(arena, rows, coefficients.rows)};
}

static cdpp_status evaluate(const struct function_values *at, struct matrix points,
                            const struct job *job)
{
    const struct eigenfunctions *f = &at->functions;
    size_t width = f->coefficients.columns;
    TRY(dpp_job_poll(job));
    TRY(f->features(f->owner, points, at->features));
    for (size_t b = 0, first = 0; b < f->blocks; first = f->ends[b++])
        dpp_multiply(1, columns_of(at->features, b * width, width), PLAIN,
                     rows_of(f->coefficients, first, f->ends[b] - first), TRANSPOSED, 0,
                     columns_of(at->values, first, f->ends[b] - first));
    return CDPP_OK;
}

static cdpp_status tabulate(struct eigenbasis *basis, const struct job *job, struct arena *scratch)
{
    struct matrix test_points = basis->test_points;
    struct function_values at = start_evaluation(&basis->functions, BLOCK, scratch);
    TRY(scratch->status);
    dpp_test_points_place(basis->window, basis->functions.peaks, test_points);
    for (size_t first = 0; first < test_points.rows; first += BLOCK) {
        TRY(evaluate(&at, rows_of(test_points, first, BLOCK), job));
        for (size_t i = 0; i < at.values.rows * at.values.columns; i++)
            at.values.data[i] *= at.values.data[i];
        dpp_matrix_transpose(at.values, columns_of(basis->squares, first, BLOCK));
    }
    return CDPP_OK;
}

cdpp_status dpp_eigenbasis_prepare(const struct eigenfunctions *functions,
                                   const cdpp_window *window, const struct job *job,
                                   struct arena *arena, struct eigenbasis *basis)
{
    size_t count = functions->coefficients.rows,
           test_points = TEST_POINTS + (functions->peaks.rows + BLOCK - 1) / BLOCK * BLOCK;
    TRY(dpp_job_afford(job, (double)count * (double)test_points, "the sampler",
                       "use a model with fewer points"));
    *basis = (struct eigenbasis){*functions, window,
                                 dpp_matrix_new(arena, test_points, window->dimension),
                                 .squares = dpp_matrix_new(arena, count, test_points)};
    TRY(arena->status);
    for (size_t i = 0; i < count; i++)
        basis->rank += functions->eigenvalues[i];
    double proposals = 2 * basis->rank * (1 + log1p(basis->rank));
    basis->work = proposals * (double)functions->coefficients.columns *
                  (2 * basis->rank + 150 * (double)functions->blocks);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, tabulate(basis, job, &scratch));
}

/* Moves on to the next candidate, at which Phi is then known. */
static cdpp_status advance(struct selected_functions *s, cdpp_rng *rng, const struct job *job)
{
    if (++s->next >= BLOCK) {
        s->next = 0;
        for (size_t i = 0; i < BLOCK; i++)
            s->heights[i] = dpp_ceiling_draw(&s->ceiling, rng, row_of(s->points, i));
    }
    size_t rows = s->at.values.rows;
    return s->next % rows == 0 ? evaluate(&s->at, rows_of(s->points, s->next, rows), job) : CDPP_OK;
}

static cdpp_status propose(struct proposer *proposer, cdpp_rng *rng, const struct job *job,
                           struct matrix points, struct matrix values)
{
    struct selected_functions *s = (struct selected_functions *)proposer;
    for (size_t i = 0, tries = 0; i < points.rows;) {
        TRY(advance(s, rng, job));
        struct matrix phi = rows_of(s->at.values, s->next % s->at.values.rows, 1);
        double density = dpp_dot(phi.data, phi.data, phi.columns) / s->heights[s->next];
        if (!isfinite(density) || ++tries > PATIENCE)
            return FAIL(CDPP_ERROR_NUMERIC, "the model's eigenfunctions are too narrow to "
                                            "simulate: fit it with a wider kernel");
        s->largest = fmax(s->largest, density);
        if (density > s->bound * cdpp_rng_uniform(rng)) {
            dpp_matrix_copy(rows_of(s->points, s->next, 1), rows_of(points, i, 1));
            dpp_matrix_copy(phi, rows_of(values, i++, 1));
            tries = 0;
        }
    }
    return CDPP_OK;
}

/* Keeps each function with probability gain times its eigenvalue. `sums` gets |Phi|^2 at the test
 * points. */
static cdpp_status select_functions(const struct eigenbasis *basis, double gain, cdpp_rng *rng,
                                    struct arena *scratch, struct eigenfunctions *selected,
                                    double *sums)
{
    const struct eigenfunctions *all = &basis->functions;
    struct eigenfunctions kept = *all;
    size_t *indices = NEW(scratch, size_t, all->coefficients.rows), count = 0;
    TRY(scratch->status);
    for (size_t b = 0, i = 0; b < all->blocks; kept.ends[b++] = count)
        for (; i < all->ends[b]; i++)
            if (cdpp_rng_uniform(rng) < gain * all->eigenvalues[i])
                indices[count++] = i;

    kept.coefficients = dpp_matrix_new(scratch, count, all->coefficients.columns);
    TRY(scratch->status);
    for (size_t j = 0; j < count; j++) {
        dpp_matrix_copy(rows_of(all->coefficients, indices[j], 1),
                        rows_of(kept.coefficients, j, 1));
        dpp_add_scaled(1, row_of(basis->squares, indices[j]), sums, basis->squares.columns);
    }
    *selected = kept;
    return CDPP_OK;
}

static cdpp_status draw_under(const struct eigenfunctions *functions, struct ceiling ceiling,
                              double peak, cdpp_rng *rng, const struct job *job,
                              struct arena *scratch, struct matrix *points)
{
    struct selected_functions s = {
        .proposer = {propose},
        .ceiling = ceiling,
        .largest = peak,
        .at = start_evaluation(
            functions, functions->coefficients.rows < SMALL_BLOCK ? SMALL_BLOCK : BLOCK, scratch),
        .next = BLOCK};
    s.points = dpp_matrix_new(scratch, BLOCK, ceiling.window->dimension);
    *points = dpp_matrix_new(scratch, s.at.values.columns, ceiling.window->dimension);
    TRY(scratch->status);
    do {
        struct arena attempt = {0};
        s.bound = margin * s.largest;
        TRY(dpp_arena_finish(&attempt,
                             dpp_projection_draw(&s.proposer, rng, job, &attempt, *points)));
    } while (s.largest > s.bound);
    return CDPP_OK;
}

cdpp_status dpp_span_draw(const struct eigenfunctions *functions, const cdpp_window *window,
                          double peak, cdpp_rng *rng, const struct job *job, struct arena *scratch,
                          struct matrix *points)
{
    return draw_under(functions, (struct ceiling){.window = window}, peak, rng, job, scratch,
                      points);
}

cdpp_status dpp_eigenbasis_draw(const struct eigenbasis *basis, double gain, cdpp_rng *rng,
                                const struct job *job, struct arena *scratch, struct matrix *points)
{
    struct eigenfunctions selected;
    struct ceiling ceiling;
    double *sums = NEW(scratch, double, basis->test_points.rows);
    TRY(scratch->status);
    TRY(select_functions(basis, gain, rng, scratch, &selected, sums));
    TRY(dpp_ceiling_fit(basis->window, basis->test_points, sums, (double)selected.coefficients.rows,
                        scratch, &ceiling));
    return draw_under(&selected, ceiling, largest_of(sums, basis->test_points.rows), rng, job,
                      scratch, points);
}
