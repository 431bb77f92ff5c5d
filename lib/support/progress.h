/* Progress of work that is one share of some larger work. */
#ifndef DPP_SUPPORT_PROGRESS_H
#define DPP_SUPPORT_PROGRESS_H

#include "support/job.h"

struct portion {
    double from, to; /* fractions of the whole */
    const cdpp_options *outer;
    cdpp_options inner;
};

static inline void report_share(void *user, const char *stage, double fraction)
{
    const struct portion *portion = user;
    portion->outer->progress(
        portion->outer->progress_user, stage,
        fmin(portion->from + fraction * (portion->to - portion->from), portion->to));
}

/* The job for that share, which must outlive it. */
static inline struct job job_for_portion(const struct job *job, struct portion *portion)
{
    struct job inner = *job;
    portion->outer = job->options;
    portion->inner = *job->options;
    portion->inner.progress = portion->outer->progress ? report_share : NULL;
    portion->inner.progress_user = portion;
    inner.options = &portion->inner;
    return inner;
}

#endif
