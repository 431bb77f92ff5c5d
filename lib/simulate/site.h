/* A whole model in one window: its source clipped to the window, its background, and its trend. */
#ifndef DPP_SIMULATE_SITE_H
#define DPP_SIMULATE_SITE_H

#include "simulate/source.h"

/* It borrows the source and the window. Sites may share the source of a stationary model. */
struct site {
    const struct source *source;
    cdpp_window *window;
    double shift[3]; /* from the source's region to the window */
    double peak;     /* a bound on the trend in the window */
};

/* With no shift. */
cdpp_status dpp_site_prepare(const struct source *source, cdpp_window *window,
                             const struct job *job, struct site *site);

/* About how many points a draw makes before it clips and thins them. */
double dpp_site_points(const struct site *site);

/* About how many doubles it needs. */
double dpp_site_memory(const struct site *site);

/* The points lie in `arena`. */
cdpp_status dpp_site_draw(const struct site *site, cdpp_rng *rng, const struct job *job,
                          struct arena *arena, struct pattern *pattern);

#endif
