/* Every public function survives NULL, zero, NaN and sizes that overflow. calls.py writes the calls
 * from the headers, so that none is left out. */
#include "harness/harness.h"
#include "kinds.h"

#include "support/options.h"

#include <stdio.h>
#include <unistd.h>

enum {
    ROOM = 1 << 15
};

static struct handles given, made;
static cdpp_dataset *growing; /* for the calls that change one, so that the fitted one stays */
static const double zeros[] = {0, 0}, ones[] = {1, 1}, triangle[] = {0, 0, 1, 0, 0, 1};
static const size_t three[] = {3}, twos[] = {2, 2}, groups[] = {0, 1, 1, 0};
static double rising[64], nans[64], huge[64], room[ROOM];
static unsigned char saved[ROOM];
static size_t saved_size, count;
static int flags[2];
static char path[64];

/* It stands for every callback, and is never called. */
static void never(void)
{
    ck_abort();
}

enum expectation {
    ACCEPTED,
    REFUSED,
    EITHER
};

static void judge(cdpp_status status, enum expectation expected, const char *call)
{
    bool refused = status != CDPP_OK, unsupported = status == CDPP_ERROR_UNSUPPORTED;
    ck_assert_msg(expected == EITHER || unsupported || refused == (expected == REFUSED),
                  "%s gave %s: %s", call, cdpp_status_name(status), cdpp_last_error());
    ck_assert_msg(!refused ||
                      (*cdpp_last_error() && memcmp(&made, &(struct handles){0}, sizeof made) == 0),
                  "%s", call);
    for (size_t i = 0; i < 4; i++) {
        ck_assert_msg(refused || !isnan(room[i]), "%s gave NaN", call);
        room[i] = 0;
    }
    free_handles(&made);
}

#define ACCEPTS(call) judge(call, ACCEPTED, #call)
#define REFUSES(call) judge(call, REFUSED, #call)
#define ANSWERS(call) judge(call, EITHER, #call)
#define SURVIVES(call) (void)call

#include "calls.inc"

static void set_up(enum kind kind)
{
    for (size_t i = 0; i < COUNT_OF(rising); i++) {
        rising[i] = 0.1 * (double)(i + 1);
        huge[i] = 1e308 + 1e306 * (double)i;
        nans[i] = NAN;
    }
    ck_ok(prepare(kind, &given) || make_fit(kind, &given) || digest(&given, room) ||
          exercise(&given, room));
    if (!given.kernel)
        ck_ok(cdpp_kernel_create(CDPP_KERNEL_LAPLACE, ones, 1, &given.kernel));
    ck_ok(cdpp_dataset_create(&growing));
    ck_ok(cdpp_raster_create(2, zeros, ones, twos, rising, &given.raster));
    snprintf(path, sizeof path, "/tmp/cdpp-arguments-%ld", (long)getpid());
    saved_size = cdpp_likelihood_fit_saved_size(given.likelihood_fit);
    ck_ok(cdpp_likelihood_fit_save(given.likelihood_fit, path));
    ck_ok(cdpp_likelihood_fit_save_bytes(given.likelihood_fit, saved, ROOM));
}

START_TEST(each_argument_is_spoilt_in_turn)
{
    set_up((enum kind[]){RKHS_PAPER, POISSON_SMOOTH, SEPARATE_REPLICATES, STATIONARY_POLYGON,
                         POISSON_QUADRATIC}[_i]);
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        cdpp_options options = *given.options;
        calls[i]();
        dpp_arena_free(&given.options->node_arena);
        dpp_covariates_release(&given.options->covariates);
        *given.options = options;
    }
    remove(path);
    cdpp_dataset_free(growing);
    free_handles(&given);
}
END_TEST

static cdpp_status spoil(cdpp_options *options, int which)
{
    const size_t vast = which % 2 ? SIZE_MAX : SIZE_MAX / 8 + 2;
    switch (which / 2) {
    case 0:
        return cdpp_options_set_max_rank(options, vast);
    case 1:
        return cdpp_options_set_quadrature(options, CDPP_QUADRATURE_GAUSS, vast);
    case 2:
        return cdpp_options_set_quadrature(options, CDPP_QUADRATURE_UNIFORM, vast);
    case 3:
        return cdpp_options_set_simulations(options, vast);
    case 4:
        return cdpp_options_set_threads(options, vast);
    case 5:
        return cdpp_options_set_max_iterations(options, which % 2 ? vast : 1);
    case 6:
        return cdpp_options_set_lambda(options, which % 2 ? 1e308 : 1e-320);
    case 7:
        return cdpp_options_set_tolerance(options, which % 2 ? 1e308 : 1e-320);
    default:
        return cdpp_options_set_memory_limit(options, which % 2 ? vast : 1);
    }
}

START_TEST(extreme_options_give_numbers_or_a_reason)
{
    const enum kind kind = _i % 2 ? STATIONARY_LINE : RKHS_PAPER;
    struct handles h = {0};
    double numbers[2 * DIGEST_SIZE];
    ck_ok(prepare(kind, &h));
    if (spoil(h.options, _i / 2) || make_fit(kind, &h) || digest(&h, numbers) ||
        exercise(&h, numbers + DIGEST_SIZE))
        ck_assert_uint_gt(strlen(cdpp_last_error()), 20);
    else
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            ck_assert_msg(!isnan(numbers[i]), "number %zu", i);
    free_handles(&h);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_argument_is_spoilt_in_turn, 0, is_brief() ? 3 : 5);
    tcase_add_loop_test(tests, extreme_options_give_numbers_or_a_reason, 0, 36);
}
