/* One public call's work in progress: its options, its threads, and its line back to the caller. */
#ifndef DPP_SUPPORT_JOB_H
#define DPP_SUPPORT_JOB_H

#include "support/options.h"

#include <stdatomic.h>

/* A copy with other options, fewer threads or no progress serves for inner work. */
struct job {
    const cdpp_options *options; /* never NULL */
    size_t threads;              /* how many it may use, at least 1 */
    bool quiet;                  /* outer work reports the progress */
    bool off_thread;             /* not on the caller's thread, where alone callbacks may run */
    atomic_bool *stopping;       /* in a parallel loop: set once the caller has cancelled */
};

/* CDPP_ERROR_CANCELLED if the caller wants to stop. Ask a few times a second, or more. */
cdpp_status dpp_job_poll(const struct job *job);

/* Tells the caller how far a stage is, then polls. */
cdpp_status dpp_job_progress(const struct job *job, const char *stage, double fraction);

/* CDPP_ERROR_LIMIT if `doubles` numbers pass the memory limit. The message reads "`work` needs
 * about so much memory ...: `advice`". */
cdpp_status dpp_job_afford(const struct job *job, double doubles, const char *work,
                           const char *advice);

/* The job with no more threads than can each have `doubles` numbers within the memory limit. */
struct job dpp_job_within_memory(const struct job *job, double doubles);

/* One step of a loop. `worker` is below dpp_job_workers() and no two running tasks share it, so it
 * can choose a workspace. `job` is quiet, and has one thread unless the loop has but one step. */
typedef cdpp_status (*dpp_task)(void *context, size_t index, size_t worker, const struct job *job);

/* How many workers dpp_job_for uses on `count` steps. */
size_t dpp_job_workers(const struct job *job, size_t count);

/* Runs `task` for each index below `count`, in any order, until one fails. Progress is reported
 * under `stage`, unless that is NULL. For the same result at any thread count, store a result for
 * each index and combine them afterwards. */
cdpp_status dpp_job_for(const struct job *job, const char *stage, size_t count, dpp_task task,
                        void *context);

/* The number of threads for a request of cdpp_options_set_threads. It is 1 in a forked child: GNU
 * OpenMP there waits for ever for the parent's threads, whoever in the parent started them. */
size_t dpp_available_threads(size_t requested);

/* Makes this the process that may have threads. */
void dpp_allow_threads_here(void);

/* It runs as the library is loaded, which may be in a child that was forked before. */
void dpp_allow_threads_unless_forked(void);

#endif
