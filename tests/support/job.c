/* Loops, at one thread and at several. */
#include "harness/harness.h"

#include "support/job.h"

#include <sys/wait.h>
#include <unistd.h>

enum {
    STEPS = 200
};

static cdpp_status mark(void *context, size_t index, size_t worker, const struct job *job)
{
    ((size_t *)context)[index] += 1 + index;
    return worker < 3 && job->quiet ? CDPP_OK : CDPP_ERROR_NUMERIC;
}

static cdpp_status fail_late(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)context, (void)worker, (void)job;
    return index == STEPS - 3 ? FAIL(CDPP_ERROR_DATA, "step %zu", index) : CDPP_OK;
}

static int always(void *user)
{
    (void)user;
    return 1;
}

static struct job job_with(const cdpp_options *options, int threads)
{
    return (struct job){.options = dpp_options_or_defaults(options),
                        .threads = dpp_available_threads(threads)};
}

START_TEST(every_step_runs_once)
{
    size_t marks[STEPS] = {0};
    struct job job = job_with(NULL, _i);
    ck_ok(dpp_job_for(&job, NULL, STEPS, mark, marks));
    for (size_t i = 0; i < STEPS; i++)
        ck_assert_uint_eq(marks[i], 1 + i);
}
END_TEST

START_TEST(a_failure_reaches_the_caller_with_its_message)
{
    struct job job = job_with(NULL, _i);
    ck_refused(dpp_job_for(&job, NULL, STEPS, fail_late, NULL), CDPP_ERROR_DATA, "step 197");
}
END_TEST

START_TEST(a_loop_can_be_cancelled)
{
    size_t marks[STEPS] = {0};
    cdpp_options options = *dpp_options_or_defaults(NULL);
    options.cancel = always;
    struct job job = job_with(&options, _i);
    ck_refused(dpp_job_for(&job, NULL, STEPS, mark, marks), CDPP_ERROR_CANCELLED, "cancelled");
}
END_TEST

START_TEST(work_past_the_memory_limit_is_refused)
{
    struct job job = job_with(NULL, 1);
    ck_ok(dpp_job_afford(&job, 1e9, "this", "do less"));
    ck_refused(dpp_job_afford(&job, 1.1e9, "this", "do less"), CDPP_ERROR_LIMIT,
               "about 8.2 GiB, and the memory limit is 8 GiB: do less");
    ck_refused(dpp_job_afford(&job, 1e18, "this", "do less"), CDPP_ERROR_LIMIT, " 6.94 EiB,");
    ck_refused(dpp_job_afford(&job, 1e300, "this", "do less"), CDPP_ERROR_LIMIT, "EiB or more,");
}
END_TEST

#ifdef __linux__
START_TEST(a_child_that_loads_the_library_has_one_thread)
{
    pid_t child = fork();
    if (child == 0) {
        dpp_allow_threads_unless_forked();
        _exit((int)dpp_available_threads(2));
    }
    int status;
    ck_assert(child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status));
    ck_assert_int_eq(WEXITSTATUS(status), 1);
}
END_TEST
#endif

void add_tests(TCase *tests)
{
#ifdef __linux__
    tcase_add_test(tests, a_child_that_loads_the_library_has_one_thread);
#endif
    tcase_add_loop_test(tests, every_step_runs_once, 1, 4);
    tcase_add_loop_test(tests, a_failure_reaches_the_caller_with_its_message, 1, 4);
    tcase_add_loop_test(tests, a_loop_can_be_cancelled, 1, 4);
    tcase_add_test(tests, work_past_the_memory_limit_is_refused);
}
