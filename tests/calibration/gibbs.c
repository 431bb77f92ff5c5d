/* How often the core's interval covers the truth, and what `any` does with the points of a DPP.
 *
 *     ninja -C build tests/calibration_gibbs && [CDPP_TRIALS=200] build/tests/calibration_gibbs
 *
 * CDPP_CASE keeps the rows whose names hold that text. */
#include "harness/fits.h"
#include "harness/models.h"

#include "gibbs/rivals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t trials(void)
{
    const char *text = getenv("CDPP_TRIALS");
    return text ? strtoul(text, NULL, 10) : 200;
}

static bool is_wanted(const char *name)
{
    const char *text = getenv("CDPP_CASE");
    return !text || strstr(name, text);
}

/* phi(r) = (scale / r)^power, which no sum of the model's terms is. The excess puts the density
 * near 1. */
static const struct core {
    const char *name;
    double scale, power, excess, points;
} cores[] = {{"hard core, 100 points", 0.62, 1000, 1.95, 100},
             {"soft core, 100 points", 0.55, 4, 2.3, 100},
             {"small hard core, 100 points", 0.35, 1000, 0.45, 100},
             {"dense hard core, 100 points", 0.78, 1000, 4.2, 100},
             {"hard core, 400 points", 0.62, 1000, 1.95, 400},
             {"soft core, 400 points", 0.55, 4, 2.3, 400}};

static struct plot draw_plot(const struct gibbs_law *law, cdpp_window *window, cdpp_rng *rng,
                             const struct job *job, struct arena *arena)
{
    struct gibbs_torus torus;
    struct chain chain;
    bool mixed;
    ck_ok(dpp_torus_around(&(struct habitat){2, .typical = 1, .peak = 1}, window, NULL, job, arena,
                           &torus));
    ck_ok(dpp_chain_start(&torus, law, (struct patterns){0}, false, dpp_rng_split(rng), arena,
                          &chain));
    ck_ok(dpp_chain_mix(&chain, job, &mixed));
    double *points = NEW(arena, double, 2 * chain.count + 3);
    size_t count = 0;
    for (size_t c = 0; c < torus.cell_count; c++)
        for (size_t i = 0; i < chain.counts[c]; i++)
            if (bodies_in(&chain, c)[i].in_target)
                dpp_torus_leave(&torus, bodies_in(&chain, c)[i].place, points + 2 * count++);
    return (struct plot){{window, points, count},
                         {2, .typical = (double)count / window->volume, .peak = 1}};
}

START_TEST(the_core_is_covered)
{
    const struct core *row = &cores[_i];
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    static struct gibbs_law law, rival;
    static struct lesson lesson;
    cdpp_rng rng = dpp_rng_seeded(1);
    cdpp_window *window;
    double sides[] = {sqrt(row->points), sqrt(row->points)}, missed[2] = {0}, mean[3] = {0},
           unsettled = 0;
    if (!is_wanted(row->name))
        return;
    law = (struct gibbs_law){{.dimension = 2}, {row->excess}};
    for (size_t ring = 0; ring < DPP_RINGS; ring++)
        law.potential.energies[ring] =
            round(fmin(pow(row->scale / ring_middle(2, ring), row->power), DPP_HIGHEST_WEIGHT) *
                  0x1p20) *
            0x1p-20;
    double truth = dpp_potential_core(&law.potential, NULL), count = (double)trials();
    ck_ok(cdpp_window_create_box(2, (double[]){0, 0}, sides, &window));
    for (size_t trial = 0; trial < trials(); trial++) {
        struct arena arena = {0};
        struct plot plot = draw_plot(&law, window, &rng, &job, &arena);
        double spacing = spacing_at(plot.habitat.typical, 2);
        ck_ok(dpp_gibbs_learn(&plot, 1, &rng, &job, &lesson));
        unsettled += !lesson.settled;
        mean[2] += spacing * dpp_potential_core(&lesson.law.potential, NULL) / count;
        for (size_t up = 0; up < 2; up++) {
            dpp_rival_by_core(&lesson, up ? 1 : -1, &rival);
            double end = spacing * dpp_potential_core(&rival.potential, NULL);
            missed[up] += up ? end < truth : end > truth;
            mean[up] += end / count;
        }
        dpp_arena_free(&arena);
    }
    printf("%s: %.3f, found as %.3f in [%.3f, %.3f]; covered %.1f%% (%.0f above, %.0f below); %.0f "
           "unsettled\n",
           row->name, truth, mean[2], mean[0], mean[1], 100 * (1 - (missed[0] + missed[1]) / count),
           missed[0], missed[1], unsettled);
    fflush(stdout);
    cdpp_window_free(window);
    ck_assert_double_le(missed[0] + missed[1], 0.1 * count);
}
END_TEST

static const struct truth {
    const char *name;
    cdpp_family family;
    double level, points; /* the spectral density at 0, of which 1 is the limit */
} truths[] = {{"any, Poisson, 100 points", CDPP_FAMILY_GAUSS, 1e-4, 100},
              {"any, Gaussian at 0.8, 100 points", CDPP_FAMILY_GAUSS, 0.8, 100},
              {"any, Bessel at 0.95, 100 points", CDPP_FAMILY_BESSEL, 0.95, 100},
              {"any, Bessel at 0.95, 40 points", CDPP_FAMILY_BESSEL, 0.95, 40},
              {"any, Gaussian at 0.8, 400 points", CDPP_FAMILY_GAUSS, 0.8, 400}};

/* Where it takes a Gibbs model, both fits are scored on fresh patterns. */
START_TEST(any_keeps_to_a_dpp)
{
    const struct truth *row = &truths[_i];
    cdpp_likelihood_fit *truth;
    double tried = 0, taken = 0, loss = 0, count = (double)trials();
    if (!is_wanted(row->name))
        return;
    cdpp_window *window = unit_box(2);
    ck_ok(cdpp_likelihood_fit_create_family(
        row->family, row->points, sqrt(row->level / row->points / DPP_PI), 0, window, &truth));
    for (size_t trial = 0; trial < trials(); trial++) {
        cdpp_dataset *data = draw(truth, 1, 2 * trial + 1);
        cdpp_likelihood_fit *fit = fit_with(data, options_for(CDPP_MODEL_ANY));
        tried += !isnan(
            cdpp_likelihood_fit_candidate_score(fit, cdpp_likelihood_fit_candidate_count(fit) - 1));
        if (cdpp_likelihood_fit_model(fit) == CDPP_MODEL_GIBBS) {
            cdpp_dataset *fresh = draw(truth, 8, 2 * trial + 2);
            cdpp_likelihood_fit *dpp = fit_with(data, options_for(CDPP_MODEL_AUTO));
            taken++;
            loss += mean_score(dpp, fresh) - mean_score(fit, fresh);
            cdpp_likelihood_fit_free(dpp);
            cdpp_dataset_free(fresh);
        }
        cdpp_likelihood_fit_free(fit);
        cdpp_dataset_free(data);
    }
    printf("%s: gibbs tried on %.1f%%, and taken on %.1f%%, which loses %.3f nats a pattern\n",
           row->name, 100 * tried / count, 100 * taken / count, loss / count);
    fflush(stdout);
    cdpp_likelihood_fit_free(truth);
    cdpp_window_free(window);
    ck_assert_double_le(taken, 0.1 * count);
    ck_assert_double_le(loss, 0.3 * count);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_set_timeout(tests, 0);
    tcase_add_loop_test(tests, the_core_is_covered, 0, COUNT_OF(cores));
    tcase_add_loop_test(tests, any_keeps_to_a_dpp, 0, COUNT_OF(truths));
}
