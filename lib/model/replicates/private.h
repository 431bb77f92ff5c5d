/* The model's struct, which no other folder sees. */
#ifndef DPP_MODEL_REPLICATES_PRIVATE_H
#define DPP_MODEL_REPLICATES_PRIVATE_H

#include "model/replicates/replicates.h"

/* At this spread one pattern in twenty is 400 times as dense as the median, or as sparse. */
#define DPP_WIDEST_SPREAD 3.0

/* A spread is found to within this, and one that is smaller counts as none. */
#define DPP_LEAST_SPREAD 1e-5

struct replicates {
    struct model base;
    struct model *inner; /* at the mean intensity */
    double spread;
    struct numbers relative; /* f for each pattern that was fitted */
};

static inline const struct replicates *replicates_of(const struct model *model)
{
    return (const struct replicates *)model;
}

static inline cdpp_status make_denser(const struct model *inner, double factor,
                                      const cdpp_window *window, struct model **denser)
{
    return inner->operations->stationary->denser(inner, factor, window, denser);
}

/* The mean of log f. */
static inline double centre_of(double spread)
{
    return -square(spread) / 2;
}

/* It retains the inner model, and copies the numbers. */
cdpp_status dpp_replicates_create(const struct model *inner, double spread, struct numbers relative,
                                  struct model **model);

/* A pattern's count, beside what is expected at f = 1. */
struct tally {
    double seen, expected;
};

struct tallies {
    struct tally *items;
    size_t count;
    double dispersion; /* a count's variance over its mean, for a given f */
};

cdpp_status dpp_replicates_tally(const struct model *inner, struct patterns patterns,
                                 struct arena *arena, struct tallies *tallies);

/* What a count says of log f: the mode of its posterior, and the standard deviation there. */
struct posterior {
    double mode, deviation;
};

struct posterior dpp_count_posterior(struct tally tally, double spread);

/* Estimates the spread from two or more counts, and scales what they expect to the mean intensity.
 * `*scale` becomes the factor that it used. */
double dpp_estimate_spread(struct tallies tallies, double *scale);

/* The operations that other files provide. */
cdpp_status dpp_replicates_integrate(const struct model *model, struct patterns patterns,
                                     const struct job *job, struct arena *scratch, double *scores,
                                     double *errors, bool *exact);
cdpp_status dpp_replicates_score_given(const struct model *model,
                                       const struct observation *observation,
                                       struct patterns patterns, const struct job *job,
                                       struct arena *scratch, double *scores, double *errors,
                                       bool *exact);
cdpp_status dpp_replicates_refit(const struct model *model, struct fit_request request,
                                 const struct job *job, struct report *report,
                                 struct model **refitted);
cdpp_status dpp_replicates_errors(const struct model *model, struct fit_request request,
                                  const struct job *job, struct arena *scratch,
                                  cdpp_estimates *estimates);
cdpp_status dpp_replicates_for_pattern(const struct model *model, const struct pattern *pattern,
                                       dpp_cohort_visitor visit, void *context);
cdpp_status dpp_replicates_sampler(const struct model *model, struct site site,
                                   const struct job *job, struct sampler **sampler);
extern const struct conditional_operations dpp_replicates_conditional;

#endif
