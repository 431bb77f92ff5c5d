/* Released models still load, damaged ones never do, and a failed save loses nothing. */
#include "harness/harness.h"
#include "kinds.h"

#include "fit/format.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    ROOM = 1 << 15,
    NOBODY = 65534
};

/* The files are numbered through those of each format in turn. */
enum {
    SECOND_FILES = FIRST_KINDS,
    THIRD_FILES = SECOND_FILES + SECOND_KINDS,
    FOURTH_FILES = THIRD_FILES + KINDS,
    FILES = FOURTH_FILES + KINDS
};

static int format_of(int file)
{
    return 1 + (file >= SECOND_FILES) + (file >= THIRD_FILES) + (file >= FOURTH_FILES);
}

static enum kind kind_of(int file)
{
    return (enum kind)(file -
                       (int[]){0, SECOND_FILES, THIRD_FILES, FOURTH_FILES}[format_of(file) - 1]);
}

static size_t read_named(int format, const char *name, const char *extension, void *bytes)
{
    char path[4096];
    const char *source = getenv("CDPP_SOURCE");
    snprintf(path, sizeof path, "%s/tests/trust/released/%d/%s.%s", source ? source : ".", format,
             name, extension);
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file, "cannot read %s", path);
    size_t size = fread(bytes, 1, ROOM - 1, file);
    fclose(file);
    return size;
}

static size_t read_released(int index, const char *extension, void *bytes)
{
    return read_named(format_of(index), name_of(kind_of(index)), extension, bytes);
}

/* It has none of the other kinds' kernels. Its numbers are the potential and g at three distances.
 */
START_TEST(a_released_gibbs_model_gives_its_recorded_numbers)
{
    unsigned char bytes[ROOM], again[ROOM];
    char text[ROOM] = {0}, *next = text;
    struct handles h = {0};
    double r[] = {10, 14, 18}, numbers[6];
    size_t size = read_named(4, "gibbs", "cdpp", bytes);
    read_named(4, "gibbs", "txt", text);
    ck_ok(cdpp_likelihood_fit_load_bytes(bytes, size, NULL, &h.likelihood_fit));
    ck_ok(cdpp_correlation_fit_create(h.likelihood_fit, 1, NULL, &h.correlation_fit));
    ck_ok(cdpp_correlation_fit_potential(h.correlation_fit, r, 3, numbers));
    ck_ok(cdpp_correlation_fit_summary(h.correlation_fit, CDPP_SUMMARY_PAIR_CORRELATION, r, 3,
                                       numbers + 3));
    for (size_t i = 0; i < 6; i++)
        ck_assert_double_eq_tol(numbers[i], strtod(next, &next), 1e-9);
    ck_ok(cdpp_likelihood_fit_save_bytes(h.likelihood_fit, again, ROOM));
    ck_assert_mem_eq(bytes, again, size);
    free_handles(&h);
}
END_TEST

/* The first two numbers have closed forms. The rest are integrals, which may become more exact. */
START_TEST(a_released_model_gives_its_recorded_numbers)
{
    unsigned char bytes[ROOM], again[ROOM];
    char text[ROOM] = {0}, *next = text;
    struct handles h = {0};
    double numbers[DIGEST_SIZE];
    size_t size = read_released(_i, "cdpp", bytes);
    read_released(_i, "txt", text);
    ck_ok(prepare(kind_of(_i), &h));
    ck_ok(cdpp_likelihood_fit_load_bytes(bytes, size, h.options, &h.likelihood_fit));
    ck_ok(digest(&h, numbers));
    for (size_t i = 0; i < DIGEST_SIZE; i++)
        ck_assert_double_eq_tol(numbers[i], strtod(next, &next),
                                (i < 2 ? 1e-9 : 1e-4) * (1 + fabs(numbers[i])));
    double volume = cdpp_window_volume(cdpp_likelihood_fit_window(h.likelihood_fit));
    ck_assert_str_eq(cdpp_estimates_name(h.estimates, 0), "intensity");
    ck_assert_double_eq_tol(cdpp_estimates_value(h.estimates, 0) * volume, numbers[2], 1e-9);
    if (kind_of(_i) == POISSON_QUADRATIC) /* its one pattern's score */
        ck_assert_double_eq_tol(cdpp_likelihood_fit_log_likelihood(h.likelihood_fit), numbers[7],
                                1e-6);
    ck_ok(cdpp_likelihood_fit_save_bytes(h.likelihood_fit, again, ROOM));
    ck_assert_mem_eq(bytes, again, size);
    free_handles(&h);
}
END_TEST

/* A copy of just that size lets a sanitizer see a read past the end. */
static bool is_refused(const unsigned char *bytes, size_t size, const cdpp_options *options)
{
    cdpp_likelihood_fit *fit;
    unsigned char *copy = memcpy(malloc(size + !size), bytes, size);
    bool refused =
        cdpp_likelihood_fit_load_bytes(copy, size, options, &fit) == CDPP_ERROR_FORMAT && !fit;
    free(copy);
    return refused;
}

START_TEST(any_cut_or_changed_byte_is_refused)
{
    unsigned char bytes[ROOM] = {0};
    struct handles h = {0};
    size_t size = read_released(_i, "cdpp", bytes), refusals = 0;
    ck_ok(prepare(kind_of(_i), &h));
    for (size_t i = 0; i < size; i++) {
        const unsigned char change = 1 + i % 255;
        bytes[i] ^= change;
        refusals += is_refused(bytes, size, h.options);
        bytes[i] ^= change;
        refusals += is_refused(bytes, i, h.options);
    }
    ck_assert_uint_eq(refusals, 2 * size);
    ck_assert(is_refused(bytes, size + 1, h.options));
    free_handles(&h);
}
END_TEST

START_TEST(a_newer_format_is_refused_by_name)
{
    unsigned char bytes[ROOM];
    cdpp_likelihood_fit *fit;
    size_t size = read_released(FAMILY_GAUSS, "cdpp", bytes);
    bytes[8] = DPP_FORMAT_VERSION + 1;
    ck_refused(cdpp_likelihood_fit_load_bytes(bytes, size, NULL, &fit), CDPP_ERROR_FORMAT,
               "newer than");
}
END_TEST

static cdpp_status save_to_full_disk(const cdpp_likelihood_fit *fit, const char *path)
{
    struct rlimit limit;
    ck_assert(getrlimit(RLIMIT_FSIZE, &limit) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    int refused = setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, limit.rlim_max});
    cdpp_status status = cdpp_likelihood_fit_save(fit, path);
    refused |= setrlimit(RLIMIT_FSIZE, &limit);
    ck_assert(!refused);
    return status;
}

/* Root may write anywhere, so it saves as nobody. */
static cdpp_status save_to_read_only(const cdpp_likelihood_fit *fit, const char *folder,
                                     const char *path)
{
    uid_t user = geteuid();
    ck_assert(chmod(path, 0666) == 0 && chmod(folder, 0555) == 0);
    int refused = user == 0 && seteuid(NOBODY);
    cdpp_status status = cdpp_likelihood_fit_save(fit, path);
    refused |= seteuid(user) | chmod(folder, 0700);
    ck_assert(!refused);
    return status;
}

START_TEST(a_failed_save_leaves_the_old_file_whole)
{
    char folder[] = "/tmp/cdpp-XXXXXX", path[64];
    struct handles old = {0}, new = {0}, loaded = {0};
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/model", folder);
    ck_ok(prepare(FAMILY_GAUSS, &old) || make_fit(FAMILY_GAUSS, &old));
    ck_ok(prepare(RKHS_PAPER, &new) || make_fit(RKHS_PAPER, &new));
    ck_ok(cdpp_likelihood_fit_save(old.likelihood_fit, path));
    ck_refused(_i ? save_to_full_disk(new.likelihood_fit, path)
                  : save_to_read_only(new.likelihood_fit, folder, path),
               CDPP_ERROR_IO, path);
    ck_ok(cdpp_likelihood_fit_load(path, NULL, &loaded.likelihood_fit));
    ck_assert_int_eq(cdpp_likelihood_fit_model(loaded.likelihood_fit), CDPP_MODEL_FAMILY);
    ck_assert_msg(unlink(path) == 0 && rmdir(folder) == 0, "a temporary file is left");
    free_handles(&loaded);
    free_handles(&new);
    free_handles(&old);
}
END_TEST

/* Makes a small fit, and enters a new folder. */
static struct handles begin_saving(char *folder)
{
    struct handles h = {0};
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    ck_ok(prepare(FAMILY_GAUSS, &h) || make_fit(FAMILY_GAUSS, &h));
    return h;
}

START_TEST(a_save_goes_through_links_even_to_a_new_file)
{
    char folder[] = "/tmp/cdpp-XXXXXX";
    struct handles h = begin_saving(folder);
    struct stat about;
    ck_assert(mkdir("in", 0700) == 0 && symlink("in/second", "first") == 0 &&
              symlink("model", "in/second") == 0 && symlink("loop", "loop") == 0);
    for (int saves = 0; saves < 2; saves++) {
        ck_ok(cdpp_likelihood_fit_save(h.likelihood_fit, "first"));
        ck_assert(lstat("first", &about) == 0 && S_ISLNK(about.st_mode));
        ck_assert_int_eq(lstat("in/model", &about), 0);
        ck_assert_uint_eq(about.st_size, cdpp_likelihood_fit_saved_size(h.likelihood_fit));
    }
    ck_refused(cdpp_likelihood_fit_save(h.likelihood_fit, "loop"), CDPP_ERROR_IO, strerror(ELOOP));
    ck_assert(!(unlink("first") || unlink("in/second") || unlink("in/model") || unlink("loop") ||
                rmdir("in") || rmdir(folder)));
    free_handles(&h);
}
END_TEST

/* Only root can give the file away, so another user checks the mode alone. */
START_TEST(a_save_keeps_the_owner_and_the_mode)
{
    char folder[] = "/tmp/cdpp-XXXXXX";
    struct handles h = begin_saving(folder);
    struct stat old, new;
    ck_ok(cdpp_likelihood_fit_save(h.likelihood_fit, "model"));
    ck_assert(geteuid() != 0 || chown("model", NOBODY, NOBODY) == 0);
    ck_assert(chmod("model", 0640) == 0 && stat("model", &old) == 0);
    ck_ok(cdpp_likelihood_fit_save(h.likelihood_fit, "model"));
    ck_assert_int_eq(stat("model", &new), 0);
    ck_assert(new.st_uid == old.st_uid &&new.st_gid == old.st_gid &&new.st_mode == old.st_mode);
    ck_assert(unlink("model") == 0 && rmdir(folder) == 0);
    free_handles(&h);
}
END_TEST

static bool folder_was_synced;

/* The linker sends the library's calls of fsync here. */
int __wrap_fsync(int file); // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
int __wrap_fsync(int file)  // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
{
    struct stat about;
    folder_was_synced =
        fstat(file, &about) == 0 && S_ISDIR(about.st_mode) && !access("model", F_OK);
    return 0;
}

START_TEST(a_save_syncs_the_folder_after_the_rename)
{
    char folder[] = "/tmp/cdpp-XXXXXX";
    struct handles h = begin_saving(folder);
    ck_ok(cdpp_likelihood_fit_save(h.likelihood_fit, "model"));
    ck_assert(folder_was_synced && unlink("model") == 0 && rmdir(folder) == 0);
    free_handles(&h);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_released_model_gives_its_recorded_numbers, 0, FILES);
    tcase_add_test(tests, a_released_gibbs_model_gives_its_recorded_numbers);
    tcase_add_loop_test(tests, any_cut_or_changed_byte_is_refused, 0, FILES);
    tcase_add_test(tests, a_newer_format_is_refused_by_name);
    tcase_add_test(tests, a_save_goes_through_links_even_to_a_new_file);
    tcase_add_test(tests, a_save_keeps_the_owner_and_the_mode);
    tcase_add_test(tests, a_save_syncs_the_folder_after_the_rename);
    tcase_add_loop_test(tests, a_failed_save_leaves_the_old_file_whole, 0, 2);
}
