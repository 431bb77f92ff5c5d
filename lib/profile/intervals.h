/* A 95% interval for each of a fit's estimates. docs/methods/inference.md has the methods. */
#ifndef DPP_PROFILE_INTERVALS_H
#define DPP_PROFILE_INTERVALS_H

#include "profile/baseline.h"

/* Fills in a model's own table. `*fraction_used` becomes the fraction of the points that the
 * profiles used. */
cdpp_status dpp_find_intervals(const struct baseline *baseline, const struct job *job,
                               cdpp_estimates *table, double *fraction_used);

/* What the files that find intervals share. */

/* The row of that name, or NULL. A covariate may share the name, and comes later. */
static inline struct named_estimate *row_named(const cdpp_estimates *table, const char *name)
{
    size_t index = cdpp_estimates_find(table, name);
    return index < table->count ? &table->rows[index] : NULL;
}

/* Sets the interval, widened to hold the estimate itself. */
static inline void set_interval(struct named_estimate *row, double lower, double upper)
{
    row->lower = lesser(lower, row->value);
    row->upper = greater(upper, row->value);
}

/* For the anisotropy's rows, which the table has. */
cdpp_status dpp_anisotropy_intervals(const struct profiler *profiler, const cdpp_window *window,
                                     cdpp_estimates *table);

/* For the intensity and the coefficients, under a repulsion in local units. */
cdpp_status dpp_intensity_intervals(const struct baseline *baseline,
                                    const struct spectrum *repulsion, const struct job *job,
                                    cdpp_estimates *table);

#endif
