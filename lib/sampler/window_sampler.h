/* A whole model in one window: its base clipped to the window, its background, and its trend. */
#ifndef DPP_SAMPLER_WINDOW_SAMPLER_H
#define DPP_SAMPLER_WINDOW_SAMPLER_H

#include "sampler/base_sampler.h"

/* It borrows the base sampler, which a stationary model's windows may share, and the window. */
struct window_sampler {
    const struct base_sampler *base;
    cdpp_window *window;
    double shift[3]; /* from the base's region to the window */
    double peak;     /* a bound on the trend in the window */
};

/* With no shift. */
cdpp_status dpp_window_sampler_prepare(const struct base_sampler *base, cdpp_window *window,
                                       const struct job *job, struct window_sampler *sampler);

/* About how many points a draw makes before it clips and thins them. */
double dpp_window_sampler_points(const struct window_sampler *sampler);

/* About how many doubles it needs. */
double dpp_window_sampler_memory(const struct window_sampler *sampler);

/* The points lie in `arena`. */
cdpp_status dpp_window_sampler_draw(const struct window_sampler *sampler, cdpp_rng *rng,
                                    const struct job *job, struct arena *arena,
                                    struct pattern *pattern);

#endif
