/* Fits as bytes and as files. */
#include "harness/patterns.h"

#include "fit/format.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    ROOM = 8192
};

static cdpp_likelihood_fit *small_fit(cdpp_dataset **dataset)
{
    cdpp_window *window = unit_box(2);
    *dataset = spaced_patterns(window, 1, 25, 0.14, 1);
    cdpp_window_free(window);
    return fit_as(*dataset, CDPP_MODEL_AUTO, CDPP_TREND_AUTO);
}

START_TEST(the_checksum_is_crc_32)
{
    ck_assert_uint_eq(dpp_checksum((const unsigned char *)"123456789", 9), 0xcbf43926);
}
END_TEST

START_TEST(a_loaded_fit_is_the_same_fit)
{
    cdpp_dataset *dataset;
    cdpp_likelihood_fit *fit = small_fit(&dataset), *loaded;
    unsigned char bytes[ROOM], again[ROOM];
    size_t size = cdpp_likelihood_fit_saved_size(fit);
    ck_refused(cdpp_likelihood_fit_save_bytes(fit, bytes, size - 1), CDPP_ERROR_ARGUMENT,
               "room for");
    ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes, ROOM));
    ck_ok(cdpp_likelihood_fit_load_bytes(bytes, size, NULL, &loaded));
    ck_ok(cdpp_likelihood_fit_save_bytes(loaded, again, ROOM));
    ck_assert_mem_eq(bytes, again, size);
    ck_assert_double_eq(mean_score(loaded, dataset), mean_score(fit, dataset));
    ck_assert_str_eq(cdpp_likelihood_fit_choice(loaded), cdpp_likelihood_fit_choice(fit));
    ck_assert_mem_eq(cdpp_likelihood_fit_history(loaded), cdpp_likelihood_fit_history(fit),
                     cdpp_likelihood_fit_iterations(fit) * sizeof(double));
    cdpp_likelihood_fit_free(loaded);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(dataset);
}
END_TEST

START_TEST(a_file_is_replaced_through_its_link_and_keeps_its_mode)
{
    char folder[] = "/tmp/cdpp-XXXXXX", file[64], link[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(file, sizeof file, "%s/model", folder);
    snprintf(link, sizeof link, "%s/link", folder);
    cdpp_dataset *dataset;
    cdpp_likelihood_fit *fit = small_fit(&dataset), *loaded;
    ck_refused(cdpp_likelihood_fit_load(file, NULL, &loaded), CDPP_ERROR_IO, file);
    ck_refused(cdpp_likelihood_fit_save(fit, folder), CDPP_ERROR_IO, folder);
    ck_ok(cdpp_likelihood_fit_save(fit, file));
    ck_assert(chmod(file, 0600) == 0 && truncate(file, 100) == 0 && symlink("model", link) == 0);
    ck_refused(cdpp_likelihood_fit_load(file, NULL, &loaded), CDPP_ERROR_FORMAT, "shorter");

    struct stat about;
    ck_ok(cdpp_likelihood_fit_save(fit, link));
    ck_ok(cdpp_likelihood_fit_load(file, NULL, &loaded));
    ck_assert_double_eq(cdpp_likelihood_fit_objective(loaded), cdpp_likelihood_fit_objective(fit));
    ck_assert(stat(file, &about) == 0 && (about.st_mode & 0777) == 0600);
    ck_assert_msg(unlink(link) == 0 && unlink(file) == 0 && rmdir(folder) == 0,
                  "a temporary file is left");
    cdpp_likelihood_fit_free(loaded);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(dataset);
}
END_TEST

START_TEST(a_fit_passes_through_a_pipe)
{
    int ends[2];
    char path[32];
    cdpp_dataset *dataset;
    cdpp_likelihood_fit *fit = small_fit(&dataset), *loaded;
    ck_assert_int_eq(pipe(ends), 0);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    ck_ok(cdpp_likelihood_fit_save(fit, path));
    close(ends[1]);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    ck_ok(cdpp_likelihood_fit_load(path, NULL, &loaded));
    close(ends[0]);
    ck_assert_double_eq(cdpp_likelihood_fit_objective(loaded), cdpp_likelihood_fit_objective(fit));
    cdpp_likelihood_fit_free(loaded);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(dataset);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_checksum_is_crc_32);
    tcase_add_test(tests, a_loaded_fit_is_the_same_fit);
    tcase_add_test(tests, a_file_is_replaced_through_its_link_and_keeps_its_mode);
    tcase_add_test(tests, a_fit_passes_through_a_pipe);
}
