/* Every allocation fails in turn, and the caller cancels at every chance. At each such place the
 * process forks: the child suffers the fault and unwinds, and the parent goes on to the next.
 *
 * Loops repeat one call stack thousands of times, so each suffers only twice: once if CDPP_BRIEF is
 * set, as under a sanitizer, and every time if CDPP_SLOW is. */
#include "harness/harness.h"
#include "kinds.h"

#include "support/error.h"

#include <execinfo.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* The linker diverts the library's only two calls here. */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void __real_free(void *block);
void __wrap_free(void *block);

static struct {
    cdpp_status fault; /* to plant; CDPP_OK for none */
    bool is_child;
    unsigned repeats; /* of a call stack */
    long blocks, places, bad_place;
} trial;

static bool is_new_stack(void)
{
    static unsigned seen[1 << 18];
    void *frames[64];
    uint64_t hash = 0;
    for (int i = backtrace(frames, 64); i-- > 0;)
        hash = (hash ^ (uintptr_t)frames[i]) * 0x9e3779b97f4a7c15U;
    return seen[hash >> 46]++ < trial.repeats;
}

static bool is_time_for(cdpp_status fault)
{
    if (trial.fault != fault || trial.is_child || trial.bad_place || !is_new_stack())
        return false;
    int outcome = 1;
    pid_t child = fork();
    trial.places++;
    if (child != 0 && (child < 0 || waitpid(child, &outcome, 0) < 0 || outcome != 0))
        trial.bad_place = trial.places;
    return trial.is_child = child == 0;
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = is_time_for(CDPP_ERROR_MEMORY) ? NULL : __real_calloc(count, size);
    trial.blocks += block != NULL;
    return block;
}

void __wrap_free(void *block)
{
    trial.blocks -= block != NULL;
    __real_free(block);
}

/* It says yes only once, so the library must not lose the answer. */
static int cancel(void *user)
{
    (void)user;
    return is_time_for(CDPP_ERROR_CANCELLED);
}

static cdpp_status reload(struct handles *h)
{
    char path[64];
    snprintf(path, sizeof path, "/tmp/cdpp-faults-%ld", (long)getpid());
    TRY(cdpp_likelihood_fit_save(h->likelihood_fit, path));
    cdpp_likelihood_fit_free(h->likelihood_fit);
    h->likelihood_fit = NULL;
    cdpp_status status = cdpp_likelihood_fit_load(path, h->options, &h->likelihood_fit);
    remove(path);
    return status;
}

/* On a box that overlaps the dataset's window. The long one is drawn and scored in tiles. */
static cdpp_status condition(enum kind kind, const struct handles *h, struct handles *own)
{
    const cdpp_likelihood_fit *fit = h->likelihood_fit;
    double numbers[4], end = kind == STATIONARY_LINE ? 400 : 1.5;
    cdpp_dataset *drawn;
    TRY(cdpp_window_create_box(cdpp_window_dimension(h->window), (double[]){0.5, 0.5},
                               (double[]){end, end}, &own->window));
    TRY(cdpp_rng_create(1, &own->rng));
    TRY(cdpp_conditional_intensity(fit, h->dataset, 0, (double[]){2.1, 1}, 1, h->options, numbers));
    if (kind == RKHS_PAPER) { /* which has no room outside the dataset's window */
        TRY(cdpp_dataset_create(&own->dataset));
        TRY(cdpp_dataset_add(own->dataset, own->window, (double[]){1, 1}, 1));
    }
    const cdpp_dataset *seen = own->dataset ? own->dataset : h->dataset;
    TRY(cdpp_conditional_sampler_create(fit, seen, 0, own->dataset ? NULL : own->window, h->options,
                                        &own->sampler));
    TRY(cdpp_sampler_draw(own->sampler, own->rng, 1, h->options, &drawn));
    cdpp_status status = cdpp_conditional_score(fit, seen, 0, drawn, h->options, numbers, NULL);
    cdpp_dataset_free(drawn);
    return status;
}

static cdpp_status tour(enum kind kind, struct handles *h)
{
    double numbers[DIGEST_SIZE];
    cdpp_correlation_fit *other = NULL;
    TRY(prepare(kind, h));
    TRY(cdpp_options_set_cancel(h->options, cancel, NULL));
    TRY(make_fit(kind, h));
    TRY(reload(h));
    TRY(digest(h, numbers));
    TRY(cdpp_likelihood_fit_log_determinant(h->likelihood_fit, h->options, numbers));
    TRY(cdpp_correlation_fit_create(h->likelihood_fit, kind == RKHS_PICARD ? 2 : 1, h->options,
                                    &other));
    cdpp_correlation_fit_free(other);
    if (kind == POISSON_QUADRATIC || kind == STATIONARY_LINE || kind == FAMILY_BESSEL ||
        kind == RKHS_PAPER) {
        struct handles own = {0};
        cdpp_status status = condition(kind, h, &own);
        free_handles(&own);
        TRY(status);
    }
    /* Between them, these take each way of sampling. */
    bool samples = kind == STATIONARY_COVARIATES || kind == RKHS_PAPER || kind >= FAMILY_GAUSS;
    return samples ? exercise(h, numbers) : CDPP_OK;
}

/* A Gibbs model of that kind's data. It has no kernels, and so no digest. */
static cdpp_status gibbs_tour(enum kind kind, struct handles *h)
{
    double numbers[DIGEST_SIZE];
    struct handles own = {0};
    TRY(prepare(kind, h));
    TRY(cdpp_options_set_model(h->options, CDPP_MODEL_GIBBS));
    TRY(cdpp_options_set_cancel(h->options, cancel, NULL));
    TRY(make_fit(kind, h));
    TRY(reload(h));
    TRY(cdpp_correlation_fit_create(h->likelihood_fit, 1, h->options, &h->correlation_fit));
    TRY(cdpp_correlation_fit_count_variance(h->correlation_fit, numbers));
    TRY(cdpp_likelihood_fit_score(h->likelihood_fit, h->dataset, h->options, numbers, NULL));
    cdpp_status status = condition(kind, h, &own);
    free_handles(&own);
    TRY(status);
    return exercise(h, numbers);
}

static void plant(cdpp_status fault, cdpp_status (*travel)(enum kind, struct handles *),
                  enum kind kind)
{
    struct handles handles = {0};
    memset(&trial, 0, sizeof trial);
    trial.repeats = is_brief() ? 1 : getenv("CDPP_SLOW") ? UINT_MAX : 2;
    trial.fault = fault;
    cdpp_status status = travel(kind, &handles);
    free_handles(&handles);
    long leaked = trial.blocks;
    trial.fault = CDPP_OK;
    if (trial.is_child) {
        bool clean = status == fault && leaked == 0 && *cdpp_last_error();
        if (!clean)
            fprintf(stderr, "%s, with %ld blocks leaked: %s\n", cdpp_status_name(status), leaked,
                    cdpp_last_error());
        _exit(!clean);
    }
    ck_assert_msg(!trial.bad_place, "%s mishandles fault %ld", name_of(kind), trial.bad_place);
    ck_ok(status);
    ck_assert(leaked == 0 && trial.places > 0);
    printf("%s: %ld places, status %s\n", name_of(kind), trial.places, cdpp_status_name(fault));
    fflush(stdout);
}

START_TEST(any_allocation_may_fail)
{
    plant(CDPP_ERROR_MEMORY, tour, _i);
}
END_TEST

START_TEST(any_stage_may_be_cancelled)
{
    plant(CDPP_ERROR_CANCELLED, tour, _i);
}
END_TEST

START_TEST(a_gibbs_model_unwinds_from_either_fault)
{
    plant(_i % 2 ? CDPP_ERROR_CANCELLED : CDPP_ERROR_MEMORY, gibbs_tour,
          _i / 2 ? SEPARATE_REPLICATES : STATIONARY_POLYGON);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_gibbs_model_unwinds_from_either_fault, 0, 4);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, FAMILY_MATERN);
    tcase_add_loop_test(tests, any_stage_may_be_cancelled, 0, FAMILY_MATERN);
    tcase_add_loop_test(tests, any_allocation_may_fail, FAMILY_BESSEL, FAMILY_BESSEL + 1);
    tcase_add_loop_test(tests, any_allocation_may_fail, FIRST_KINDS, KINDS);
    tcase_add_loop_test(tests, any_stage_may_be_cancelled, FIRST_KINDS, KINDS);
}
