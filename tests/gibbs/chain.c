/* The chain and its normaliser, against fluids whose laws are known. */
#include "harness/models.h"

#include "gibbs/density.h"
#include "gibbs/fluid.h"
#include "optimise/nonnegative.h"

#include <stdio.h>

static struct job one_thread(void)
{
    return (struct job){.options = dpp_options_or_defaults(NULL), .threads = 1};
}

static double diameter_of(size_t dimension, size_t rings)
{
    return dpp_potential_reach(dimension) * (double)rings / DPP_RINGS;
}

static struct gibbs_law hard_balls(size_t dimension, size_t rings, double excess)
{
    struct gibbs_law law = {{.dimension = dimension}, {excess}};
    for (size_t ring = 0; ring < rings; ring++)
        law.potential.energies[ring] = DPP_HIGHEST_WEIGHT;
    return law;
}

/* Tonks's rods at a density of 1 are a renewal process, whose gaps are the diameter plus an
 * exponential length of rate p = 1 / (1 - diameter). The activity is p exp(p diameter). */
enum {
    ROD_RINGS = 150,
    RODS = 30
};

static double log_rod_density(const double *x, size_t count, double length)
{
    double diameter = diameter_of(1, ROD_RINGS), p = 1 / (1 - diameter);
    double sum = -p * (fmax(x[0] - diameter, 0) + fmax(length - x[count - 1] - diameter, 0));
    for (size_t i = 1; i < count; i++)
        sum += log(p) - p * (x[i] - x[i - 1] - diameter);
    return sum;
}

static struct noisy score_rods(const double *x, size_t count, double from, double to,
                               struct pattern seen, double error, uint64_t seed)
{
    double diameter = diameter_of(1, ROD_RINGS), p = 1 / (1 - diameter);
    struct gibbs_law law = hard_balls(1, ROD_RINGS, log(p) + p * diameter);
    struct habitat habitat = {1, .typical = 1, .peak = 1};
    struct pattern pattern = {NULL, x, count};
    struct job job = one_thread();
    struct noisy score = {0};
    cdpp_rng rng = dpp_rng_seeded(seed);
    ck_ok(cdpp_window_create_box(1, &from, &to, &pattern.window));
    ck_ok(dpp_gibbs_log_density((struct density_request){&law, &habitat, 5, seen, error, 1e7},
                                (struct patterns){&pattern, 1}, &rng, &job, &score));
    cdpp_window_free(pattern.window);
    return score;
}

static void place_rods(double *x)
{
    for (size_t i = 0; i < RODS; i++)
        x[i] = (double)i + 0.5 + 0.2 * sin(3 * (double)i);
}

START_TEST(rods_have_their_density)
{
    double x[RODS];
    place_rods(x);
    struct noisy score = score_rods(x, RODS, 0, RODS, (struct pattern){0}, 0.08, 1);
    ck_assert_double_le(sqrt(score.variance), 0.16);
    ck_assert_double_eq_tol(score.value, log_rod_density(x, RODS, RODS), 4 * sqrt(score.variance));
}
END_TEST

START_TEST(rods_given_others_have_the_ratio_of_densities)
{
    double x[RODS];
    struct pattern seen = {NULL, x, 20};
    place_rods(x);
    ck_ok(cdpp_window_create_box(1, &(double){0}, &(double){20}, &seen.window));
    struct noisy score = score_rods(x + 20, RODS - 20, 20, RODS, seen, 0.06, 1);
    ck_assert_double_le(sqrt(score.variance), 0.12);
    ck_assert_double_eq_tol(score.value,
                            log_rod_density(x, RODS, RODS) - log_rod_density(x, 20, 20),
                            4 * sqrt(score.variance));
    cdpp_window_free(seen.window);
}
END_TEST

/* The mean square of 40 errors over its expectation lies in these bounds with a chance of 0.999. */
START_TEST(scores_scatter_as_their_errors_say)
{
    double x[RODS], squares = 0, stated = 0;
    place_rods(x);
    for (uint64_t seed = 0; seed < 40; seed++) {
        struct noisy score = score_rods(x, RODS, 0, RODS, (struct pattern){0}, 10, seed);
        squares += square(score.value - log_rod_density(x, RODS, RODS));
        stated += score.variance;
    }
    ck_assert_double_gt(squares / stated, 0.4);
    ck_assert_double_lt(squares / stated, 2);
}
END_TEST

/* Henderson's equation: the pressure over the density is (1 + n^2 / 8) / (1 - n)^2 at a packing of
 * n. It is itself right to about 0.3%. The pressure is log Z for a unit of area. */
START_TEST(discs_follow_hendersons_equation)
{
    size_t rings = _i ? 240 : 186;
    double n = DPP_PI * square(diameter_of(2, rings)) / 4,
           pressure = (1 + square(n) / 8) / square(1 - n);
    struct gibbs_law law =
        hard_balls(2, rings, 9 * n / 8 / (1 - n) - 7 * log(1 - n) / 8 + pressure - 1);
    struct arena arena = {0};
    struct gibbs_torus torus;
    struct job job = one_thread();
    struct noisy found;
    cdpp_rng rng = dpp_rng_seeded(1);
    ck_ok(dpp_torus_bare(2, 64, &arena, &torus));
    ck_ok(dpp_log_normaliser((struct integration_request){&torus, &law, .lifetime = _i ? 80 : 6,
                                                          .error = 0.3, .steps = 5e6},
                             &rng, &job, &found));
    printf("packing %.2f: pressure %.4f +- %.4f, and Henderson's %.4f\n", n, found.value / 64,
           sqrt(found.variance) / 64, pressure);
    ck_assert_double_le(sqrt(found.variance) / 64, 0.01 * pressure);
    ck_assert_double_eq_tol(found.value / 64, pressure,
                            4 * sqrt(found.variance) / 64 + 0.003 * pressure);
    dpp_arena_free(&arena);
}
END_TEST

static cdpp_status rising(const void *owner, struct matrix points, struct arena *scratch,
                          double *values)
{
    (void)owner, (void)scratch;
    for (size_t i = 0; i < points.rows; i++)
        values[i] = 30 * (0.5 + *row_of(points, i));
    return CDPP_OK;
}

/* Georgii, Nguyen and Zessin: the mean of the sum of h(x, the others) over the points is that of
 * the integral of h(x, all) z(x) exp(-E(x)). Here h is 1 in the window where E is below 1. */
START_TEST(draws_satisfy_the_gnz_identity)
{
    enum {
        PROBES = 200
    };
    size_t d = (size_t)_i;
    struct gibbs_law law = {.virials = {1.2, 0.3}};
    struct habitat habitat = {d, NULL, {rising, NULL}, 30, 1.5};
    struct job job = one_thread();
    struct arena arena = {0};
    struct gibbs_torus torus;
    struct tally gaps = {0};
    cdpp_window *window = unit_box(d);
    cdpp_rng rng = dpp_rng_seeded(1);
    dpp_potential_set(&law.potential, d,
                      (double[DPP_TERMS]){[5] = 6, [10] = 0.5, [DPP_SLOPES + 2] = 3});
    ck_ok(dpp_torus_around(&habitat, window, NULL, &job, &arena, &torus));
    for (size_t draw = 0; draw < (d == 3 ? 15 : 100); draw++) {
        struct chain chain;
        bool mixed;
        double gap = 0, point[3];
        ck_ok(dpp_chain_start(&torus, &law, (struct patterns){0}, false, dpp_rng_split(&rng),
                              &arena, &chain));
        ck_ok(dpp_chain_mix(&chain, &job, &mixed));
        ck_assert(mixed);
        for (size_t c = 0; c < torus.cell_count; c++)
            for (const struct body *body = bodies_in(&chain, c);
                 body < bodies_in(&chain, c) + chain.counts[c]; body++) {
                ck_assert(body->energy ==
                          dpp_chain_energy(&chain, body->place) - law.potential.energies[0]);
                gap += body->in_target && body->energy < 1;
            }
        for (size_t i = 0; i < PROBES; i++) {
            struct spot place;
            dpp_window_draw(window, &rng, point);
            ck_assert(dpp_torus_enter(&torus, point, &place));
            double q = 0.5 + point[0], energy = dpp_chain_energy(&chain, place);
            gap -= energy < 1 ? 30 * q * exp(1.2 * q + 0.3 * q * q - energy) / PROBES : 0;
        }
        tally_add(&gaps, gap);
    }
    ck_mean(gaps, 0);
    cdpp_window_free(window);
    dpp_arena_free(&arena);
}
END_TEST

/* Discs at a packing of 0.75 are a crystal, whose activity is about exp(14). */
START_TEST(a_crystal_does_not_mix)
{
    struct gibbs_law law = hard_balls(2, 294, 14);
    struct job job = one_thread();
    struct arena arena = {0};
    struct gibbs_torus torus;
    struct chain chain;
    bool mixed;
    ck_ok(dpp_torus_bare(2, 36, &arena, &torus));
    ck_ok(dpp_chain_start(&torus, &law, (struct patterns){0}, false, dpp_rng_seeded(1), &arena,
                          &chain));
    ck_ok(dpp_chain_mix(&chain, &job, &mixed));
    ck_assert(!mixed);
    dpp_arena_free(&arena);
}
END_TEST

/* At the minimum each slope is 0, or else the variable is 0 and the slope points up. */
START_TEST(a_bounded_quadratic_meets_its_conditions)
{
    enum {
        SIZE = 12
    };
    cdpp_rng rng = dpp_rng_seeded((uint64_t)_i);
    double hessian[SIZE][SIZE] = {0}, pull[SIZE], x[SIZE];
    for (size_t k = 0; k < 2 * (size_t)SIZE; k++) {
        for (size_t i = 0; i < SIZE; i++)
            pull[i] = dpp_rng_normal(&rng) + (i > 0 ? pull[i - 1] : 0);
        for (size_t i = 0; i < (size_t)SIZE * SIZE; i++)
            hessian[i / SIZE][i % SIZE] += pull[i / SIZE] * pull[i % SIZE];
    }
    for (size_t i = 0; i < SIZE; i++)
        pull[i] = dpp_rng_normal(&rng) + 1;
    dpp_minimise_nonnegative(matrix_over((double *)hessian, SIZE, SIZE), pull, x);
    for (size_t i = 0; i < SIZE; i++) {
        double slope = -pull[i];
        for (size_t j = 0; j < SIZE; j++)
            slope += hessian[i][j] * x[j];
        ck_assert_double_ge(x[i], 0);
        ck_assert_double_ge(slope, -1e-4);
        ck_assert(x[i] == 0 || slope < 1e-4);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_bounded_quadratic_meets_its_conditions, 0, 8);
    tcase_add_loop_test(tests, draws_satisfy_the_gnz_identity, 1, is_brief() ? 3 : 4);
    tcase_add_test(tests, a_crystal_does_not_mix);
    if (is_brief())
        return;
    tcase_add_test(tests, rods_have_their_density);
    tcase_add_test(tests, rods_given_others_have_the_ratio_of_densities);
    tcase_add_test(tests, scores_scatter_as_their_errors_say);
    tcase_add_loop_test(tests, discs_follow_hendersons_equation, 0, 2);
}
