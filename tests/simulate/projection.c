/* On a finite space every outcome can be counted, and its probability is a determinant. */
#include "harness/harness.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "sampler/projection.h"

#include <math.h>

/* Orthonormal functions on the points 0, 1, ...: a row for each point. */
struct finite {
    struct proposer proposer;
    struct matrix functions;
};

static cdpp_status propose(struct proposer *proposer, cdpp_rng *rng, const struct job *job,
                           struct matrix points, struct matrix values)
{
    struct matrix functions = ((struct finite *)proposer)->functions;
    for (size_t i = 0; i < points.rows;) {
        size_t point = dpp_rng_index(rng, functions.rows);
        const double *phi = row_of(functions, point);
        if (cdpp_rng_uniform(rng) < dpp_dot(phi, phi, functions.columns)) {
            *row_of(points, i) = (double)point;
            dpp_matrix_copy(rows_of(functions, point, 1), rows_of(values, i++, 1));
        }
    }
    return dpp_job_poll(job);
}

static struct finite random_functions(struct arena *arena, size_t size, size_t rank, cdpp_rng *rng)
{
    struct matrix functions = dpp_matrix_new(arena, size, rank),
                  gram = dpp_matrix_new(arena, rank, rank);
    for (size_t i = 0; i < size * rank; i++)
        functions.data[i] = dpp_rng_normal(rng);
    dpp_multiply_self(1, functions, TRANSPOSED, 0, gram);
    ck_assert(dpp_cholesky(gram));
    dpp_triangular_solve(gram, TRANSPOSED, ON_RIGHT, functions);
    return (struct finite){{propose}, functions};
}

static cdpp_status draw(struct finite *finite, cdpp_rng *rng, double *points)
{
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            dpp_projection_draw(&finite->proposer, rng, &job, &scratch,
                                                matrix_over(points, finite->functions.columns, 1)));
}

static double probability_of(unsigned subset, struct matrix functions)
{
    double rows[64], products[64];
    size_t rank = functions.columns, count = 0;
    for (size_t i = 0; i < functions.rows; i++)
        if (subset >> i & 1)
            memcpy(rows + rank * count++, row_of(functions, i), rank * sizeof *rows);
    if (count != rank)
        return 0;
    struct matrix gram = matrix_over(products, rank, rank);
    dpp_multiply_self(1, matrix_over(rows, rank, rank), PLAIN, 0, gram);
    return dpp_cholesky(gram) ? exp(dpp_cholesky_log_determinant(gram)) : 0;
}

START_TEST(subsets_are_as_frequent_as_their_determinants)
{
    enum {
        SIZE = 7,
        DRAWS = 10000
    };
    struct arena arena = {0};
    cdpp_rng rng = dpp_rng_seeded(3);
    struct finite finite = random_functions(&arena, SIZE, _i, &rng);
    double seen[1 << SIZE] = {0}, points[SIZE];
    for (size_t n = 0; n < DRAWS; n++) {
        if (draw(&finite, &rng, points) != CDPP_OK)
            ck_abort_msg("%s", cdpp_last_error());
        unsigned subset = 0;
        for (int i = 0; i < _i; i++)
            subset |= 1U << (unsigned)points[i];
        seen[subset]++;
    }
    for (unsigned subset = 0; subset < 1 << SIZE; subset++) {
        double expected = DRAWS * probability_of(subset, finite.functions);
        ck_assert_double_le(fabs(seen[subset] - expected),
                            expected > 0 ? 4 * sqrt(expected) + 1 : 0);
    }
    dpp_arena_free(&arena);
}
END_TEST

/* With several blocks of reflections and several slabs. A basis that had drifted would let a point
 * be drawn twice. */
START_TEST(a_large_draw_never_repeats_a_point)
{
    enum {
        SIZE = 640,
        RANK = 600
    };
    struct arena arena = {0};
    cdpp_rng rng = dpp_rng_seeded(4);
    struct finite finite = random_functions(&arena, SIZE, RANK, &rng);
    double points[RANK];
    bool taken[SIZE] = {false};
    ck_ok(draw(&finite, &rng, points));
    for (size_t i = 0; i < RANK; i++) {
        ck_assert(!taken[(size_t)points[i]]);
        taken[(size_t)points[i]] = true;
    }
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(dependent_functions_are_refused)
{
    double twice[] = {0.6, 0.6, 0.3, 0.3}, points[2];
    struct finite finite = {{propose}, matrix_over(twice, 2, 2)};
    cdpp_rng rng = dpp_rng_seeded(5);
    ck_refused(draw(&finite, &rng, points), CDPP_ERROR_NUMERIC, "not independent");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, subsets_are_as_frequent_as_their_determinants, 1, 7);
    tcase_add_test(tests, a_large_draw_never_repeats_a_point);
    tcase_add_test(tests, dependent_functions_are_refused);
}
