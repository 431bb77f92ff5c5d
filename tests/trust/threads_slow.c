/* Threads, the caller's or the library's, get what one thread gets. */
#include "harness/harness.h"
#include "kinds.h"

#include "support/error.h"
#include "support/job.h"

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    THREADS = 4
};

struct run {
    enum kind kind;
    size_t threads;
    cdpp_likelihood_fit *shared; /* or NULL, to make its own */
    cdpp_status status;
    double numbers[2 * DIGEST_SIZE];
};

static cdpp_status work(struct run *run, struct handles *h)
{
    TRY(prepare(run->kind, h));
    TRY(cdpp_options_set_threads(h->options, run->threads));
    h->likelihood_fit = run->shared;
    if (!run->shared)
        TRY(make_fit(run->kind, h));
    TRY(digest(h, run->numbers));
    return exercise(h, run->numbers + DIGEST_SIZE);
}

static void *start(void *argument)
{
    struct run *run = argument;
    struct handles handles = {0};
    run->status = work(run, &handles);
    if (run->shared)
        handles.likelihood_fit = NULL;
    free_handles(&handles);
    return NULL;
}

static void compare_with_one_thread(const struct run *run)
{
    struct run alone = {.kind = run->kind, .threads = 1};
    start(&alone);
    ck_assert(alone.status == CDPP_OK && run->status == CDPP_OK);
    for (size_t i = 0; i < 2 * DIGEST_SIZE; i++)
        ck_assert_double_eq_tol(run->numbers[i], alone.numbers[i],
                                1e-9 * (1 + fabs(alone.numbers[i])));
}

static void run_together(struct run *runs)
{
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, start, &runs[i]), 0);
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    for (size_t i = 0; i < THREADS; i++)
        compare_with_one_thread(&runs[i]);
}

START_TEST(callers_fit_their_own_data)
{
    struct run runs[THREADS];
    for (size_t i = 0; i < THREADS; i++)
        runs[i] = (struct run){.kind = (THREADS * _i + i) % KINDS, .threads = 1};
    run_together(runs);
}
END_TEST

START_TEST(callers_read_one_fit)
{
    struct handles handles = {0};
    struct run runs[THREADS];
    ck_ok(prepare(_i, &handles));
    ck_ok(make_fit(_i, &handles));
    for (size_t i = 0; i < THREADS; i++)
        runs[i] = (struct run){.kind = _i, .threads = 1, .shared = handles.likelihood_fit};
    run_together(runs);
    free_handles(&handles);
}
END_TEST

START_TEST(the_librarys_threads_change_nothing)
{
    struct run run = {.kind = _i, .threads = 3};
    start(&run);
    compare_with_one_thread(&run);
}
END_TEST

START_TEST(a_forked_child_finishes_after_its_parent_used_threads)
{
    struct run run = {.kind = FAMILY_GAUSS, .threads = 2};
#ifdef _OPENMP
    ck_assert_uint_eq(dpp_available_threads(2), 2);
#endif
    start(&run);
    pid_t child = fork();
    if (child == 0) {
        signal(SIGALRM, SIG_DFL);
        alarm(120); /* ends a child that hangs */
        start(&run);
        _exit(run.status != CDPP_OK);
    }
    int status;
    ck_assert(child > 0 && waitpid(child, &status, 0) == child);
    ck_assert(WIFEXITED(status) && WEXITSTATUS(status) == 0);
}
END_TEST

static void *fail_elsewhere(void *status)
{
    *(cdpp_status *)status = cdpp_dataset_create(NULL);
    return NULL;
}

START_TEST(each_thread_has_its_own_message)
{
    pthread_t thread;
    cdpp_status status = CDPP_OK;
    ck_refused(cdpp_rng_create(1, NULL), CDPP_ERROR_ARGUMENT, "rng");
    ck_assert(pthread_create(&thread, NULL, fail_elsewhere, &status) == 0 &&
              pthread_join(thread, NULL) == 0);
    ck_assert(status == CDPP_ERROR_ARGUMENT && strstr(cdpp_last_error(), "rng"));
}
END_TEST

void add_tests(TCase *tests)
{
    const bool all = is_thorough();
    tcase_add_loop_test(tests, callers_fit_their_own_data, all ? 0 : 1,
                        all ? (KINDS + THREADS - 1) / THREADS : 3);
    tcase_add_loop_test(tests, callers_read_one_fit, all ? 0 : STATIONARY_COVARIATES,
                        FAMILY_MATERN);
    tcase_add_loop_test(tests, the_librarys_threads_change_nothing, 0, FAMILY_MATERN);
    tcase_add_test(tests, a_forked_child_finishes_after_its_parent_used_threads);
    tcase_add_test(tests, each_thread_has_its_own_message);
}
