/* Features against the Gram matrix that they factorise. */
#include "harness/fits.h"

#include "gram/gram.h"
#include "linalg/runtime.h"

enum {
    COUNT = 300
};

static const struct kernel gaussian = {.bandwidth_count = 1, .bandwidths = {0.2}};

static struct gram factorise(struct arena *arena, struct point_list points, double tolerance,
                             size_t cap)
{
    struct job job = dpp_job_start(NULL, false);
    struct gram_request request = {&gaussian, points,     &points.count,
                                   1,         .cap = cap, .tolerance = tolerance};
    struct gram gram;
    ck_ok(dpp_gram_factorise(&request, &job, arena, arena, &gram));
    return gram;
}

/* The largest entry of |K + jitter I - Phi^T Phi| */
static double error_of(struct point_list points, struct matrix features, double jitter)
{
    double largest = 0;
    for (size_t i = 0; i < points.count; i++)
        for (size_t j = 0; j <= i; j++) {
            double distance =
                squared_distance(point_at(points, i), point_at(points, j), points.dimension);
            double left = exp(-distance / 0.08) + (i == j) * jitter;
            for (size_t k = 0; k < features.rows; k++)
                left -= row_of(features, k)[i] * row_of(features, k)[j];
            largest = fmax(largest, fabs(left));
        }
    return largest;
}

START_TEST(it_stops_at_its_tolerance)
{
    struct arena arena = {0};
    cdpp_dataset *data = spaced_in_box(_i, 1, COUNT, 0);
    struct point_list points = {cdpp_dataset_points(data, 0), COUNT, _i};
    size_t rank = 0;
    for (int digits = 1; digits <= 7; digits += 3) {
        struct gram gram = factorise(&arena, points, pow(10, -digits), COUNT);
        struct matrix again = dpp_matrix_clone(&arena, gram.features);
        ck_ok(dpp_gram_features(&gram, points, again));
        ck_assert(!gram.capped && gram.residual <= pow(10, -digits) && gram.features.rows > rank);
        ck_assert_double_eq_tol(error_of(points, gram.features, 0), gram.residual, 1e-12);
        ck_assert_double_eq_tol(error_of(points, again, 0), gram.residual, 1e-10);
        rank = gram.features.rows;
    }
    ck_assert(_i == 3 || rank < COUNT / 2);
    cdpp_dataset_free(data);
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(a_cap_ends_it_and_zero_is_the_papers_jitter)
{
    struct arena arena = {0};
    cdpp_dataset *data = spaced_in_box(2, 1, COUNT, 0);
    struct point_list points = {cdpp_dataset_points(data, 0), COUNT, 2};
    struct gram capped = factorise(&arena, points, 1e-9, 20),
                whole = factorise(&arena, points, 0, COUNT);
    ck_assert(capped.capped && capped.features.rows == 20 && whole.features.rows == COUNT);
    ck_assert_double_eq_tol(error_of(points, capped.features, 0), capped.residual, 1e-12);
    ck_assert_double_lt(error_of(points, whole.features, 1e-10), 1e-13);
    cdpp_dataset_free(data);
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(the_chosen_tolerance_costs_the_objective_little)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 30, 0.05);
    cdpp_options options = paper_options(_i % 2 ? 0.25 : 0.1, _i / 2 ? 1e-4 : 0.1);
    double chosen = objective_with(data, options);
    options.rank_tolerance = 1e-13;
    ck_assert_double_eq_tol(chosen, objective_with(data, options), 0.005);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_stops_at_its_tolerance, 1, 4);
    tcase_add_test(tests, a_cap_ends_it_and_zero_is_the_papers_jitter);
    tcase_add_loop_test(tests, the_chosen_tolerance_costs_the_objective_little, 0, 4);
}
