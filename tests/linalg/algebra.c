/* The wrappers of BLAS and LAPACK, on the matrix min(i, j), whose factors are known. */
#include "harness/harness.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "support/numbers.h"

#include <math.h>

enum {
    ORDER = 40
};

/* Only its lower triangle, inside a wider matrix. */
static struct matrix brownian(struct arena *arena)
{
    struct matrix m = columns_of(dpp_matrix_new(arena, ORDER, ORDER + 3), 2, ORDER);
    for (size_t i = 0; i < ORDER; i++)
        for (size_t j = 0; j <= i; j++)
            row_of(m, i)[j] = (double)j + 1;
    return m;
}

START_TEST(the_factor_is_all_ones_and_the_inverse_a_second_difference)
{
    struct arena arena = {0};
    struct matrix m = brownian(&arena);
    ck_assert(dpp_cholesky(m));
    ck_assert_double_eq_tol(row_of(m, 30)[4], 1, 1e-12);
    ck_assert_double_eq_tol(dpp_cholesky_log_determinant(m), 0, 1e-12);
    dpp_cholesky_invert(m);
    dpp_matrix_mirror(m);
    ck_assert_double_eq_tol(row_of(m, 33)[33], 2, 1e-12);
    ck_assert_double_eq_tol(row_of(m, 31)[32], -1, 1e-12);
    ck_assert_double_eq_tol(row_of(m, 3)[35], 0, 1e-12);
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(eigenpairs_fall_and_lie_in_rows)
{
    struct arena arena = {0};
    struct matrix vectors = brownian(&arena), whole = brownian(&arena);
    double values[ORDER], image[ORDER];
    dpp_matrix_mirror(whole);
    ck_ok(dpp_eigen(vectors, values, dpp_eigen_work(&arena, ORDER)));
    for (size_t k = 0; k < ORDER; k++) {
        double angle = (2.0 * k + 1) * DPP_PI / (4 * ORDER + 2);
        ck_assert_double_eq_tol(values[k], 0.25 / square(sin(angle)), 1e-9);
        dpp_multiply_vector(1, whole, PLAIN, row_of(vectors, k), 0, image);
        ck_assert_double_eq_tol(dpp_dot(image, row_of(vectors, k), ORDER), values[k], 1e-9);
    }
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(a_nan_is_refused)
{
    struct arena arena = {0};
    struct matrix m = brownian(&arena);
    double values[ORDER];
    row_of(m, 20)[3] = NAN;
    ck_refused(dpp_eigenvalues(m, values, dpp_eigen_work(&arena, ORDER)), CDPP_ERROR_NUMERIC,
               "order 40");
    ck_assert(!dpp_cholesky(m));
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(an_empty_product_is_zero)
{
    double c[] = {NAN, NAN, NAN, NAN}, y[] = {NAN, 1}, none[1] = {0};
    struct matrix empty = matrix_over(none, 2, 0);
    dpp_multiply(1, empty, PLAIN, empty, TRANSPOSED, 0, matrix_over(c, 2, 2));
    dpp_multiply_vector(1, empty, PLAIN, none, 0, y);
    ck_assert(c[0] == 0 && c[3] == 0 && y[0] == 0 && y[1] == 0);
    ck_assert(dpp_cholesky(matrix_over(none, 0, 0)));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_factor_is_all_ones_and_the_inverse_a_second_difference);
    tcase_add_test(tests, eigenpairs_fall_and_lie_in_rows);
    tcase_add_test(tests, a_nan_is_refused);
    tcase_add_test(tests, an_empty_product_is_zero);
}
