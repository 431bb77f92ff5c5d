/* What every suite shares. A suite is one file that defines add_tests(). */
#ifndef HARNESS_H
#define HARNESS_H

#include <cdpp/cdpp.h>

#include <check.h>
#include <stdbool.h>
#include <string.h>

void add_tests(TCase *tests);

#define ck_ok(call)                                                                                \
    do {                                                                                           \
        cdpp_status status_ = (call);                                                              \
        ck_assert_msg(status_ == CDPP_OK, "%s: %s", #call, cdpp_last_error());                     \
    } while (0)

/* The call fails with that status, and its message holds those words. */
#define ck_refused(call, status, words)                                                            \
    do {                                                                                           \
        cdpp_status status_ = (call);                                                              \
        ck_assert_msg(status_ == (status) && strstr(cdpp_last_error(), words), "%s gave %s: %s",   \
                      #call, cdpp_status_name(status_), cdpp_last_error());                        \
    } while (0)

/* Whether the folder of outside data is beside the project. If not, it says that `what` is skipped;
 * a suite that then adds no test counts as skipped. */
bool have_shared(const char *what);

/* The path of a file in that folder, until the next call. */
const char *shared_path(const char *name);

/* Whether CDPP_BRIEF is set, as it is for builds that run slowly. Those leave out the long
 * simulations, which take the paths of shorter tests many times over. */
bool is_brief(void);

/* Whether CDPP_SLOW is set, as it is before a release. A suite that asks is listed as `thorough` in
 * its folder's meson.build, and must then run at least what it otherwise does. */
bool is_thorough(void);

/* [0, 1]^dimension */
cdpp_window *unit_box(size_t dimension);

/* Adds the patterns in a plain CSV file whose last columns are the coordinates. A first column
 * named "pattern" splits them; only those from `first`, at most `count`, are added. */
void add_csv(cdpp_dataset *dataset, const cdpp_window *window, const char *path, size_t first,
             size_t count);

#endif
