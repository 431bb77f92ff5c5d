/* How windows are cut so that whole datasets are cheap to simulate. The intensity is 1. */
#include "harness/models.h"

#include "simulate/replicator.h"

/* Each has an area of 180. */
static const struct {
    size_t ring_count, sizes[3];
    double vertices[24];
} sparse_windows[] = {
    {1, {4}, {0, 0, 96, 72, 95.1, 73.2, -0.9, 1.2}},                       /* a slanted strip */
    {1, {4}, {0, 0, 180, 0, 180, 1, 0, 1}},                                /* an upright one */
    {1, {6}, {0, 0, 90, 0, 90, 1, 1, 1, 1, 91, 0, 91}},                    /* a bent one */
    {2, {4, 4}, {0, 0, 46, 0, 46, 46, 0, 46, 1, 1, 1, 45, 45, 45, 45, 1}}, /* a ring */
    {3, {4, 4, 4}, {0,  0,  6,  0,  6,  10, 0,  10, 40, 0,  46, 0,
                    46, 10, 40, 10, 80, 0,  86, 0,  86, 10, 80, 10}}};
enum {
    THREE_PLOTS = 4
};

struct trial {
    cdpp_dataset *data;
    cdpp_likelihood_fit *fit;
    struct replicator replicator;
};

/* Two patterns of 100 points. It takes over the window. */
static void start(cdpp_window *window, double budget, struct trial *trial)
{
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    trial->data = spaced_patterns(window, 2, 100, 0, 1);
    trial->fit = family_in(window, CDPP_FAMILY_GAUSS, 1, 0.5, 0);
    trial->replicator = (struct replicator){.budget = budget};
    ck_ok(dpp_replicator_prepare(trial->fit->model, dpp_dataset_patterns(trial->data), &job,
                                 &trial->replicator));
}

static void finish(struct trial *trial)
{
    dpp_replicator_free(&trial->replicator);
    cdpp_likelihood_fit_free(trial->fit);
    cdpp_dataset_free(trial->data);
}

static double whole_work(double side)
{
    struct trial square;
    start(rectangle(0, side, 0, side), 0, &square);
    double work = square.replicator.work;
    ck_assert(!square.replicator.tiled);
    finish(&square);
    return work;
}

/* The tiles hold every point and all the volume, and so do their simulations on average. */
static void check_tiles(const struct trial *trial)
{
    const struct replicator *r = &trial->replicator;
    double volume = dpp_patterns_volume(dpp_dataset_patterns(trial->data));
    ck_assert(r->tiled);
    ck_assert_uint_eq(dpp_patterns_total(r->data), 200);
    ck_assert_double_eq_tol(dpp_patterns_volume(r->data), volume, 1e-9 * volume);
    for (size_t i = 0; i < r->data.count; i++) {
        const struct pattern *tile = &r->data.items[i];
        ck_assert_ptr_eq(tile->window, r->samplers[i]->window);
        for (size_t j = 0; j < tile->count; j++)
            ck_assert(dpp_window_holds(tile->window, tile->points + 2 * j));
    }

    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    cdpp_rng rng = dpp_rng_seeded(1);
    struct arena arena = {0};
    const double draws = 4;
    double total = 0;
    for (int i = 0; i < draws; i++) {
        struct patterns drawn;
        ck_ok(dpp_replicator_draw(r, &rng, &job, &arena, &drawn));
        total += (double)dpp_patterns_total(drawn);
    }
    ck_assert_double_eq_tol(total, draws * volume, 4 * sqrt(draws * volume));
    dpp_arena_free(&arena);
}

START_TEST(a_sparse_window_costs_about_what_a_square_does)
{
    cdpp_window *window;
    struct trial trial;
    ck_ok(cdpp_window_create_polygon(sparse_windows[_i].vertices, sparse_windows[_i].sizes,
                                     sparse_windows[_i].ring_count, &window));
    start(window, 0, &trial);
    check_tiles(&trial);
    ck_assert_double_lt(trial.replicator.work, 2 * whole_work(sqrt(180)));
    if (_i == THREE_PLOTS) /* the cuts go through the gaps */
        ck_assert_uint_le(trial.replicator.data.count, 2 * 3);
    finish(&trial);
}
END_TEST

START_TEST(tiles_are_halved_until_the_budget_is_met)
{
    struct trial trial;
    double whole = whole_work(20);
    start(rectangle(0, 20, 0, 20), whole, &trial);
    ck_assert(!trial.replicator.tiled);
    finish(&trial);

    start(rectangle(0, 20, 0, 20), whole / 4, &trial);
    check_tiles(&trial);
    ck_assert_double_le(trial.replicator.work, whole / 4);
    ck_assert_uint_le(trial.replicator.data.count, 2 * 4);
    finish(&trial);
}
END_TEST

START_TEST(halving_stops_at_small_tiles_whatever_the_budget)
{
    struct trial trial;
    start(rectangle(0, 20, 0, 20), 1, &trial);
    check_tiles(&trial);
    for (size_t i = 0; i < trial.replicator.data.count; i++)
        ck_assert_double_ge(trial.replicator.data.items[i].window->volume, 25);
    finish(&trial);
}
END_TEST

START_TEST(the_simulations_for_g_can_be_cancelled)
{
    cdpp_likelihood_fit *fit = family_in(rectangle(0, 10, 0, 10), CDPP_FAMILY_GAUSS, 1, 0.5, 0);
    cdpp_correlation_fit *correlation;
    cdpp_options options = settings(0, 1);
    int polls = 100;
    double g;
    ck_ok(cdpp_correlation_fit_create(fit, 1, NULL, &correlation));
    ck_ok(cdpp_options_set_cancel(&options, count_down, &polls));
    ck_refused(cdpp_correlation_fit_find_summary(
                   correlation, &options, CDPP_SUMMARY_NEAREST_NEIGHBOUR, &(double){0.5}, 1, &g),
               CDPP_ERROR_CANCELLED, "cancelled");
    ck_assert_int_eq(polls, -1); /* it stopped at the first refusal */
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_sparse_window_costs_about_what_a_square_does, 0,
                        (int)COUNT_OF(sparse_windows));
    tcase_add_test(tests, the_simulations_for_g_can_be_cancelled);
    tcase_add_test(tests, tiles_are_halved_until_the_budget_is_met);
    tcase_add_test(tests, halving_stops_at_small_tiles_whatever_the_budget);
}
