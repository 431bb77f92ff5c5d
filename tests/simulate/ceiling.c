/* One function with a high peak, so that each draw is one point of a known density. */
#include "harness/models.h"

#include "sampler/eigenbasis.h"

/* phi^2 = (1 + height exp(-r^2 / (2 width^2))) / 2, whose peak holds half of the mass. It lies on a
 * corner of the ceiling's cells. */
static const double centre = 0.5;

static double width_in(size_t dimension)
{
    return dimension == 1 ? 0.002 : dimension == 2 ? 0.02 : 0.05;
}

static double height_in(size_t dimension)
{
    return pow(sqrt(2 * DPP_PI) * width_in(dimension), -(double)dimension);
}

static double squared_radius(const double *x, size_t dimension)
{
    double sum = 0;
    for (size_t k = 0; k < dimension; k++)
        sum += square((x[k] - centre) / width_in(dimension));
    return sum;
}

static size_t evaluations;

static cdpp_status peaked(const void *owner, struct matrix points, struct matrix values)
{
    (void)owner;
    size_t d = points.columns;
    for (size_t i = 0; i < points.rows; i++)
        *row_of(values, i) =
            sqrt((1 + height_in(d) * exp(-squared_radius(row_of(points, i), d) / 2)) / 2);
    evaluations += points.rows;
    return CDPP_OK;
}

START_TEST(a_peaked_density_is_followed_with_few_candidates)
{
    const size_t d = (size_t)_i, draws = 3000;
    cdpp_window *window = unit_box(d);
    struct arena arena = {0};
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    double one = 1, peak[] = {centre, centre, centre};
    struct eigenfunctions functions = {&one, matrix_over(&one, 1, 1), 1,
                                       {1},  matrix_over(peak, 1, d), .features = peaked};
    struct eigenbasis basis;
    ck_ok(dpp_eigenbasis_prepare(&functions, window, &job, &arena, &basis));

    cdpp_rng rng = dpp_rng_seeded(1);
    struct tally near = {0}, left = {0};
    evaluations = 0;
    for (size_t i = 0; i < draws; i++) {
        struct arena scratch = {0};
        struct matrix point;
        ck_ok(dpp_eigenbasis_draw(&basis, 1, &rng, &job, &scratch, &point));
        tally_add(&near, squared_radius(point.data, d) < 1);
        tally_add(&left, point.data[0] < 0.25);
        dpp_arena_free(&scratch);
    }
    const double chi_squared_below_1[] = {0.682689, 0.393469, 0.198748};
    ck_mean(near,
            (chi_squared_below_1[d - 1] + unit_ball_volume(d) * pow(width_in(d), (double)d)) / 2);
    ck_mean(left, 0.125);

    /* A round has 8 proposals, and under a constant bound each takes height / 2 candidates. */
    ck_assert_double_lt((double)evaluations / (double)draws, 8 * height_in(d) / 2 / 4);
    dpp_arena_free(&arena);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_peaked_density_is_followed_with_few_candidates, 1,
                        is_brief() ? 2 : 4);
}
