/* What the suites of this folder share. */
#ifndef TREND_REGRESS_H
#define TREND_REGRESS_H

#include "harness/fits.h"
#include "harness/models.h"

#include "trend/regression.h"

#include <stdlib.h>

/* Adds `count` independent points whose density follows `shape`, which is at most 1. */
static inline void add_shaped(cdpp_dataset *dataset, const cdpp_window *window, size_t count,
                              double (*shape)(const double *point), cdpp_rng *rng)
{
    double *points = calloc(count * window->dimension, sizeof *points);
    for (size_t i = 0; i < count;) {
        double *point = points + i * window->dimension;
        dpp_window_draw(window, rng, point);
        i += cdpp_rng_uniform(rng) < shape(point);
    }
    ck_ok(cdpp_dataset_add(dataset, window, points, count));
    free(points);
}

static inline cdpp_dataset *shaped(const cdpp_window *window, size_t count,
                                   double (*shape)(const double *point))
{
    cdpp_rng rng = dpp_rng_seeded(3);
    cdpp_dataset *dataset;
    ck_ok(cdpp_dataset_create(&dataset));
    add_shaped(dataset, window, count, shape, &rng);
    return dataset;
}

static inline struct regression regress(struct patterns patterns, struct regression_request request,
                                        struct arena *arena)
{
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct regressor regressor = {.patterns = patterns, .arena = arena};
    struct regression regression;
    ck_ok(dpp_regress(&regressor, &request, &job, arena, &regression));
    return regression;
}

/* Saved, freed, and loaded with no options. */
static inline cdpp_likelihood_fit *reloaded(cdpp_likelihood_fit *fit)
{
    size_t size = cdpp_likelihood_fit_saved_size(fit);
    void *bytes = malloc(size);
    ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes, size));
    cdpp_likelihood_fit_free(fit);
    ck_ok(cdpp_likelihood_fit_load_bytes(bytes, size, NULL, &fit));
    free(bytes);
    return fit;
}

#endif
