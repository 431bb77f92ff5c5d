/* The readers' limits, numbers that read back, Ctrl-C, and the choice of BLAS kernels. */
#include "reading.h"

#include "base/blas.h"
#include "base/interrupt.h"
#include "base/memory.h"
#include "base/number.h"
#include "read/bounds.h"
#include "read/gzip.h"
#include "read/shape/shape.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

static void check_repeated(const char *start, const char *unit, size_t times, const char *words)
{
    size_t used = strlen(start), length = strlen(unit);
    char *file = memcpy(allocate(used + times * length + 1, 1), start, used);
    for (size_t i = 0; i < times * length; i++)
        file[used + i] = unit[i % length];
    check_reading(
        &(struct reading){words, file, .message = words, .request.format.separator = ','});
    free(file);
}

START_TEST(limits_are_named)
{
    check_repeated("{\"a\":", "[", MAX_NESTING, "limit of 64 levels");
    check_repeated("", "GEOMETRYCOLLECTION(", MAX_NESTING + 1, "limit of 64 nested brackets");
    check_repeated("x\n", "1", MAX_LINE_BYTES + 1, "line 2 passes the limit of 64 MiB");

    struct shape shape = {0};
    shape_add_ring(&shape, false);
    while (shape_add_vertex(&shape, (struct vertex){0}))
        continue;
    ck_assert_uint_eq(shape.count, MAX_VERTICES);
    ck_assert_ptr_nonnull(strstr(failure(), "1000000 vertices: simplify"));
    shape_free(&shape);
}
END_TEST

START_TEST(a_large_file_is_refused_unread)
{
    char path[] = "/tmp/cdpp-test-XXXXXX";
    int file = mkstemp(path);
    ck_assert_int_eq(ftruncate(file, (off_t)MAX_FILE_BYTES + 1), 0); /* sparse */
    struct text text;
    bool read = text_read(path, NULL, &text);
    close(file);
    unlink(path);
    ck_assert(!read);
    ck_assert_ptr_nonnull(strstr(failure(), "limit of 1024 MiB"));

    ck_assert(!read_bytes("/dev/zero", MIB, "stop", &text)); /* it has no size, and no end */
    ck_assert_ptr_nonnull(strstr(failure(), "limit of 1 MiB: stop"));
    text_free(&text);
}
END_TEST

START_TEST(numbers_read_back_exactly)
{
    char text[NUMBER_SIZE];
    ck_assert_str_eq(format_number(0.1, text), "0.1");
    ck_assert_str_eq(format_number(582518.4, text), "582518.4");
    cdpp_rng *rng;
    ck_ok(cdpp_rng_create(1, &rng));
    for (int exponent = -1074; exponent <= 1024; exponent++) {
        double value = ldexp(cdpp_rng_uniform(rng) - 0.5, exponent), again;
        ck_assert(parse_plain(format_number(value, text), &again));
        ck_assert_double_eq(again, value);
    }
    cdpp_rng_free(rng);
}
END_TEST

START_TEST(only_a_known_fallback_restarts)
{
    const char *blas = "OpenBLAS 0.3.21 NO_LAPACKE DYNAMIC_ARCH Prescott MAX_THREADS=64";
    ck_assert_pstr_eq(better_kernels(NULL, blas, "Prescott", VECTORS_AVX512), "SkylakeX");
    ck_assert_pstr_eq(better_kernels(NULL, blas, "Prescott", VECTORS_AVX2), "Haswell");
    ck_assert_pstr_eq(better_kernels(NULL, blas, "Prescott", VECTORS_AVX), "Sandybridge");
    ck_assert_pstr_eq(better_kernels(NULL, "OpenBLAS 0.4.0", "Prescott", VECTORS_AVX2), "Haswell");
    ck_assert_pstr_eq(better_kernels(NULL, "OpenBLAS 0.3.100", "Prescott", VECTORS_AVX2),
                      "Haswell");

    ck_assert_ptr_null(better_kernels(NULL, blas, "Prescott", VECTORS_NARROW));
    ck_assert_ptr_null(better_kernels("Prescott", blas, "Prescott", VECTORS_AVX512));
    ck_assert_ptr_null(better_kernels("", blas, "Prescott", VECTORS_AVX512));
    ck_assert_ptr_null(better_kernels(NULL, blas, "Zen", VECTORS_AVX512));
    ck_assert_ptr_null(better_kernels(NULL, "OpenBLAS 0.3.20", "Prescott", VECTORS_AVX512));
    ck_assert_ptr_null(better_kernels(NULL, "OpenBLAS 0.3.3.dev", "Prescott", VECTORS_AVX512));
    ck_assert_ptr_null(better_kernels(NULL, "OpenBLAS ", "Prescott", VECTORS_AVX512));
    ck_assert_ptr_null(better_kernels(NULL, "generic", "unknown", VECTORS_AVX512));
}
END_TEST

START_TEST(gzip_unpacks_up_to_its_limit)
{
    const size_t size = 3 << 20;
    struct text raw = {"zeros", calloc(size, 1), 0};
    Bytef *zeros = calloc(size, 1);
    z_stream stream = {
        .next_in = zeros, .avail_in = size, .next_out = (Bytef *)raw.bytes, .avail_out = size};
    ck_assert_int_eq(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY),
                     Z_OK);
    ck_assert_int_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    raw.size = stream.total_out;
    deflateEnd(&stream);

    ck_assert(!gunzip(&raw, size - 1, "split it"));
    ck_assert_ptr_nonnull(strstr(failure(), "zeros unpacks to more than the limit"));
    ck_assert(gunzip(&raw, size, "split it"));
    ck_assert_uint_eq(raw.size, size);
    ck_assert_int_eq(memcmp(raw.bytes, zeros, size), 0);
    free(zeros);
    text_free(&raw);
}
END_TEST

static int diary[2];

static void note(char event)
{
    if (write(diary[1], &event, 1) != 1)
        _exit(EXIT_FAILURE);
}

static void note_farewell(void)
{
    note('f');
}

static void be_interrupted(bool held)
{
    signal(SIGINT, SIG_DFL);
    catch_interrupts(note_farewell);
    if (held)
        hold_interrupts();
    raise(SIGINT);
    note('w');
    release_interrupts();
    _exit(EXIT_SUCCESS);
}

START_TEST(an_interrupt_waits_only_while_it_is_held)
{
    char events[4] = "";
    int status;
    ck_assert_int_eq(pipe(diary), 0);
    pid_t child = fork();
    if (child == 0)
        be_interrupted(_i);
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT);
    close(diary[1]);
    ck_assert_int_ge(read(diary[0], events, sizeof events - 1), 0);
    close(diary[0]);
    ck_assert_str_eq(events, _i ? "wf" : "f");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, gzip_unpacks_up_to_its_limit);
    tcase_add_loop_test(tests, an_interrupt_waits_only_while_it_is_held, 0, 2);
    tcase_add_test(tests, limits_are_named);
    tcase_add_test(tests, a_large_file_is_refused_unread);
    tcase_add_test(tests, numbers_read_back_exactly);
    tcase_add_test(tests, only_a_known_fallback_restarts);
}
