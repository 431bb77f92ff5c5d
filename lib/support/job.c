#include "support/job.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* What the workers of a loop share. */
struct loop {
    const char *stage;
    size_t count;
    dpp_task task;
    void *context;
    atomic_size_t next;
    atomic_bool failed;
    cdpp_status status; /* written, with the message, by the one worker that sets `failed` */
    char message[DPP_MESSAGE_SIZE];
};

cdpp_status dpp_job_poll(const struct job *job)
{
    const cdpp_options *options = job->options;
    bool stop = job->stopping && atomic_load(job->stopping);
    if (!stop && !job->off_thread && options->cancel)
        stop = options->cancel(options->cancel_user) != 0;
    if (!stop)
        return CDPP_OK;
    if (job->stopping)
        atomic_store(job->stopping, true);
    return FAIL(CDPP_ERROR_CANCELLED, "cancelled by the caller");
}

cdpp_status dpp_job_progress(const struct job *job, const char *stage, double fraction)
{
    const cdpp_options *options = job->options;
    if (stage && options->progress && !job->quiet && !job->off_thread)
        options->progress(options->progress_user, stage, clamp(fraction, 0, 1));
    return dpp_job_poll(job);
}

struct size_text {
    char text[32];
};

/* Such as "8.2 GiB", to three digits or so. */
static struct size_text write_size(double bytes)
{
    static const char *const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    size_t unit = 0;
    while (bytes >= 1024 && unit + 1 < sizeof units / sizeof *units) {
        bytes /= 1024;
        unit++;
    }
    struct size_text size = {"1024 EiB or more"};
    if (bytes < 1024)
        snprintf(size.text, sizeof size.text, "%.*g %s", bytes < 999 ? 3 : 4, bytes, units[unit]);
    return size;
}

cdpp_status dpp_job_afford(const struct job *job, double doubles, const char *work,
                           const char *advice)
{
    double needed = doubles * sizeof(double), limit = (double)job->options->memory_limit;
    if (needed <= limit)
        return CDPP_OK;
    return FAIL(CDPP_ERROR_LIMIT,
                "%s needs about %s, and the memory limit is %s: %s, or raise the limit", work,
                write_size(needed).text, write_size(limit).text, advice);
}

struct job dpp_job_within_memory(const struct job *job, double doubles)
{
    struct job fewer = *job;
    double room = (double)job->options->memory_limit / sizeof(double) / (doubles + 1);
    fewer.threads = (size_t)clamp(room, 1, (double)job->threads);
    return fewer;
}

static pid_t threaded_process;

void dpp_allow_threads_here(void)
{
    threaded_process = getpid();
}

/* Whether this process was forked, and has not started another program since. Linux says so among
 * the flags in /proc/self/stat, which proc(5) lays out. Elsewhere the answer is no. */
static bool is_forked(void)
{
    const unsigned long forked_without_exec = 0x40; /* the kernel's PF_FORKNOEXEC */
    const int flags_after_name = 7;                 /* in fields */
    char line[256] = {0};
    int file = open("/proc/self/stat", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const char *field = read(file, line, sizeof line - 1) > 0 ? strrchr(line, ')') : NULL;
    close(file);
    for (int i = 0; field && i < flags_after_name; i++)
        field = strchr(field + 1, ' ');
    return field && (strtoul(field, NULL, 10) & forked_without_exec) != 0;
}

__attribute__((constructor)) void dpp_allow_threads_unless_forked(void)
{
    if (!is_forked())
        dpp_allow_threads_here();
}

size_t dpp_available_threads(size_t requested)
{
#ifdef _OPENMP
    const size_t most = 256; /* OpenMP ends the process if it cannot start a thread */
    if (requested == 1 || getpid() != threaded_process)
        return 1;
    return min_size(requested ? requested : (size_t)omp_get_num_procs(), most);
#else
    (void)requested;
    return 1;
#endif
}

size_t dpp_job_workers(const struct job *job, size_t count)
{
    return max_size(min_size(job->threads, count), 1);
}

static cdpp_status take_steps(struct loop *loop, const struct job *job, size_t worker)
{
    struct job inner = *job;
    inner.quiet = true;
    while (!atomic_load(&loop->failed)) {
        size_t index = atomic_fetch_add(&loop->next, 1);
        if (index >= loop->count)
            break;
        TRY(dpp_job_progress(job, loop->stage, (double)index / (double)loop->count));
        TRY(loop->task(loop->context, index, worker, &inner));
    }
    return CDPP_OK;
}

#ifdef _OPENMP
/* Worker 0 is the thread that began the loop. A message is per thread, so it is carried over. */
static cdpp_status take_steps_together(struct loop *loop, const struct job *job, size_t workers)
{
    atomic_bool stopping = false;
#pragma omp parallel num_threads((int)workers)
    {
        size_t worker = (size_t)omp_get_thread_num();
        struct job fraction = {job->options, 1, job->quiet, worker != 0, &stopping};
        cdpp_status status = take_steps(loop, &fraction, worker);
        if (status != CDPP_OK && !atomic_exchange(&loop->failed, true)) {
            loop->status = status;
            snprintf(loop->message, sizeof loop->message, "%s", cdpp_last_error());
        }
    }
    return loop->status == CDPP_OK ? CDPP_OK : FAIL(loop->status, "%s", loop->message);
}
#endif

cdpp_status dpp_job_for(const struct job *job, const char *stage, size_t count, dpp_task task,
                        void *context)
{
    struct loop loop = {.stage = stage, .count = count, .task = task, .context = context};
#ifdef _OPENMP
    if (dpp_job_workers(job, count) > 1) {
        TRY(take_steps_together(&loop, job, dpp_job_workers(job, count)));
        return dpp_job_progress(job, stage, 1);
    }
#endif
    TRY(take_steps(&loop, job, 0));
    return dpp_job_progress(job, stage, 1);
}
