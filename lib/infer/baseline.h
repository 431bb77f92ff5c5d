/* What inference takes from a fit as given, while it asks anew how the points interact. */
#ifndef DPP_INFER_BASELINE_H
#define DPP_INFER_BASELINE_H

#include "estimate/profile.h"
#include "model/model.h"

struct baseline {
    struct patterns patterns;

    /* Poisson, with the fit's trend and map, and as many points as the data. A model that is no
     * stationary process has a smooth trend stand in for its intensity. */
    struct process process;
    cdpp_geometry geometry;
    bool stands_in;
    bool parametric;
    struct family_choice family; /* with what the fit held */

    double *expected;       /* each pattern's count under the process */
    const double *relative; /* NULL, or each one's own intensity, where those clearly differ */
};

static inline bool holds_intensity(const struct baseline *baseline)
{
    return baseline->parametric && !isnan(baseline->family.intensity);
}

/* CDPP_ERROR_UNSUPPORTED above three dimensions, and CDPP_ERROR_DATA without a point. It borrows
 * from the model and the patterns. */
cdpp_status dpp_baseline_create(const struct model *model, struct patterns patterns,
                                const struct job *job, struct arena *arena,
                                struct baseline *baseline);

/* The likelihood of the interaction: in the fit's family, or else over all mixtures of balls. The
 * profiler starts zeroed, and is freed even if this fails, before `arena` is. */
cdpp_status dpp_baseline_profiler(const struct baseline *baseline, double most_points,
                                  const struct job *job, struct arena *arena,
                                  struct profiler *profiler);

/* A profile is in local units, which are themselves uncertain. These are about the standard errors
 * of the log of the mean intensity, and of the log of the trend's peak over that mean. */
struct unit_errors {
    double mean, peak;
};

struct unit_errors dpp_baseline_errors(const struct baseline *baseline,
                                       const struct profiler *profiler);

#endif
