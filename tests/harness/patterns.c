#include "patterns.h"

#include "geometry/window.h"

#include <stdlib.h>

void add_spaced(cdpp_dataset *dataset, const cdpp_window *window, size_t count, double gap,
                cdpp_rng *rng)
{
    size_t d = window->dimension;
    double *points = calloc(count * d + 1, sizeof *points);
    for (size_t placed = 0; placed < count;) {
        size_t clear = gap > 0 ? 0 : placed;
        dpp_window_draw(window, rng, points + placed * d);
        while (clear < placed &&
               squared_distance(points + clear * d, points + placed * d, d) >= square(gap))
            clear++;
        placed += clear == placed;
    }
    ck_ok(cdpp_dataset_add(dataset, window, points, count));
    free(points);
}

cdpp_dataset *spaced_patterns(const cdpp_window *window, size_t patterns, size_t count, double gap,
                              uint64_t seed)
{
    cdpp_rng rng = dpp_rng_seeded(seed);
    cdpp_dataset *dataset = NULL;
    ck_ok(cdpp_dataset_create(&dataset));
    for (size_t i = 0; i < patterns; i++)
        add_spaced(dataset, window, count, gap, &rng);
    return dataset;
}

cdpp_window *holed_polygon(void)
{
    static const double vertices[] = {0, 0, 1, 0,   1,   0.6,  0.6,  0.65, 0.55,
                                      1, 0, 1, 0.2, 0.2, 0.45, 0.25, 0.3,  0.5};
    cdpp_window *window = NULL;
    ck_ok(cdpp_window_create_polygon(vertices, (size_t[]){6, 3}, 2, &window));
    return window;
}

cdpp_likelihood_fit *fit_as(const cdpp_dataset *dataset, cdpp_model model, cdpp_trend trend)
{
    cdpp_options *options = NULL;
    cdpp_likelihood_fit *fit = NULL;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_model(options, model));
    ck_ok(cdpp_options_set_trend(options, trend));
    ck_ok(cdpp_likelihood_fit_create(dataset, options, &fit));
    cdpp_options_free(options);
    return fit;
}

double mean_score(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset)
{
    size_t count = cdpp_dataset_pattern_count(dataset);
    double *scores = calloc(count, sizeof *scores), sum = 0;
    ck_ok(cdpp_likelihood_fit_score(fit, dataset, NULL, scores, NULL));
    for (size_t i = 0; i < count; i++)
        sum += scores[i];
    free(scores);
    return sum / (double)count;
}

bool has_warning(const cdpp_likelihood_fit *fit, cdpp_warning warning)
{
    for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(fit); i++)
        if (cdpp_likelihood_fit_warning(fit, i) == warning)
            return true;
    return false;
}
