/* What inference takes from a fit as given, while it asks anew how the points interact. */
#ifndef DPP_PROFILE_BASELINE_H
#define DPP_PROFILE_BASELINE_H

#include "profile/inquiry.h"
#include "profile/profile.h"

struct baseline {
    const struct inquiry *inquiry;
    const cdpp_window *window; /* the fit's */
    struct patterns patterns;  /* without the empty ones, if intensities are separate */

    /* Poisson, with the fit's trend and map, and as many points as the data. */
    struct process process;
    cdpp_geometry geometry;
    bool parametric;
    struct family_choice family; /* with what the fit held */

    double *expected;       /* the count of each of the inquiry's patterns, under the process */
    const double *relative; /* NULL, or each one's own intensity, where they are separate */
};

static inline bool holds_intensity(const struct baseline *baseline)
{
    return baseline->parametric && !isnan(baseline->family.intensity);
}

/* It lies in `arena`, and borrows from its arguments. `family` counts only for a parametric
 * process. */
cdpp_status dpp_baseline_create(const struct process *process, struct family_choice family,
                                const cdpp_window *window, const struct inquiry *inquiry,
                                struct arena *arena, struct baseline **baseline);

/* Work on profiles. It may be run twice, and must then start over. */
typedef cdpp_status (*dpp_profile_task)(const struct baseline *baseline,
                                        const struct profiler *profiler, const struct job *job,
                                        void *result);

/* Runs the task on the likelihood of the interaction: in the fit's family, or else over all
 * mixtures of balls. A smooth map is held as it was fitted. So is any other that the points fix so
 * loosely that a profile cannot follow it. */
cdpp_status dpp_baseline_profile(const struct baseline *baseline, double most_points,
                                 const struct job *job, dpp_profile_task task, void *result);

/* A profile is in local units, which are themselves uncertain. These are about the standard errors
 * of the log of the mean intensity, and of the log of the trend's peak over that mean. */
struct unit_errors {
    double mean, peak;
};

struct unit_errors dpp_baseline_errors(const struct baseline *baseline,
                                       const struct profiler *profiler);

#endif
