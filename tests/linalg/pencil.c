#include "harness/harness.h"

#include "linalg/pencil.h"
#include "linalg/product.h"

/* The matrix min(i, j), from 1, of order n has the eigenvalues
 * 1 / (4 sin^2((2 k - 1) pi / (4 n + 2))). A is R times that, over n^2, times R^T. The orders lie
 * about the sizes of a panel and a slab. */
START_TEST(eigenvalues_match_a_closed_form)
{
    size_t n = (size_t[]){1, 2, 3, 33, 34, 128, 301}[_i];
    struct arena arena = {0};
    struct matrix a = dpp_matrix_new(&arena, n, n), root = dpp_matrix_new(&arena, n, n);
    double *values = NEW(&arena, double, n), order = (double)n;
    ck_ok(arena.status);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            row_of(a, i)[j] = (double)(min_size(i, j) + 1) / square(order);
            row_of(root, i)[j] = (i == j) + sin((double)(3 * i + j * j)) / (2 * order);
        }
    dpp_triangular_multiply(root, PLAIN, ON_LEFT, a);
    dpp_triangular_multiply(root, TRANSPOSED, ON_RIGHT, a);
    ck_ok(dpp_pencil_eigenvalues(
        a, root, &(struct job){dpp_options_or_defaults(NULL), .threads = 1}, &arena, values));
    for (size_t k = 0; k < n; k++)
        ck_assert_double_eq_tol(
            values[k], 1 / square(2 * order * sin((double)(2 * k + 1) * M_PI / (4 * order + 2))),
            1e-13);
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(rows_that_are_already_reduced_stay_so)
{
    double a[] = {1, 0, 0, 0, 0, 0, 0, 0, 3}, root[] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, values[3];
    struct arena arena = {0};
    struct job job = {dpp_options_or_defaults(NULL), .threads = 1};
    ck_ok(dpp_pencil_eigenvalues(matrix_over(a, 3, 3), matrix_over(root, 3, 3), &job, &arena,
                                 values));
    ck_assert(values[0] == 3 && values[1] == 1 && values[2] == 0);
    a[3] = NAN;
    ck_refused(
        dpp_pencil_eigenvalues(matrix_over(a, 3, 3), matrix_over(root, 3, 3), &job, &arena, values),
        CDPP_ERROR_NUMERIC, "overflowed");
    dpp_arena_free(&arena);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, eigenvalues_match_a_closed_form, 0, 7);
    tcase_add_test(tests, rows_that_are_already_reduced_stay_so);
}
