/* Which columns tell patterns apart, and which patterns lie in one plot. */
#include "harness/patterns.h"

#include "support/numbers.h"
#include "support/random.h"

enum {
    ROWS = 480,
    MOST_COLUMNS = 4
};

static double points[2 * ROWS];
static size_t labels[MOST_COLUMNS][ROWS];

/* Patterns of equal size in the unit square, with a hard core of that many spacings. */
static void draw(size_t patterns, double core)
{
    size_t size = ROWS / patterns;
    cdpp_dataset *data = spaced_in_box(2, patterns, size, core / sqrt((double)size));
    for (size_t i = 0; i < patterns; i++)
        memcpy(points + 2 * i * size, cdpp_dataset_points(data, i), 2 * size * sizeof *points);
    cdpp_dataset_free(data);
}

static void label_runs(size_t column, size_t length, size_t values)
{
    for (size_t i = 0; i < ROWS; i++)
        labels[column][i] = i / length % values;
}

static void shuffle(void)
{
    cdpp_rng rng = dpp_rng_seeded(2);
    for (size_t i = ROWS; i-- > 1;) {
        size_t j = dpp_rng_index(&rng, i + 1), label = labels[0][i];
        double x = points[2 * i], y = points[2 * i + 1];
        memmove(points + 2 * i, points + 2 * j, 2 * sizeof *points);
        labels[0][i] = labels[0][j];
        points[2 * j] = x;
        points[2 * j + 1] = y;
        labels[0][j] = label;
    }
}

/* A letter for each column: marks, plots that lie apart, runs, or patterns. */
static const char *judged(const size_t *patterns, size_t columns)
{
    static char letters[MOST_COLUMNS + 1];
    int verdicts[MOST_COLUMNS];
    ck_ok(cdpp_labels_judge(2, points, ROWS, patterns, (const size_t *)labels, columns, verdicts));
    for (size_t c = 0; c < columns; c++)
        letters[c] = "marp"[verdicts[c]];
    letters[columns] = '\0';
    return letters;
}

START_TEST(regular_images_are_found_in_any_order)
{
    size_t images = (size_t[]){2, 4, 16}[_i];
    draw(images, 0.5);
    label_runs(0, ROWS / images, images);
    ck_assert_str_eq(judged(NULL, 1), "p");
    shuffle();
    ck_assert_str_eq(judged(NULL, 1), "p");
}
END_TEST

START_TEST(independent_points_leave_only_the_order_of_rows)
{
    draw(4, 0);
    label_runs(0, ROWS / 4, 4);
    ck_assert_str_eq(judged(NULL, 1), "r");
    shuffle();
    ck_assert_str_eq(judged(NULL, 1), "m");
}
END_TEST

START_TEST(types_that_make_room_are_marks_even_if_sorted)
{
    draw(1, 0.5);
    label_runs(0, ROWS / 3, 3);
    label_runs(1, 1, ROWS);
    label_runs(2, ROWS, 1);
    ck_assert_str_eq(judged(NULL, 3), "mmm");
}
END_TEST

START_TEST(a_nested_key_is_found_whole_and_no_more)
{
    draw(8, 0.5);
    label_runs(0, ROWS / 2, 2);  /* a treatment of whole leaves */
    label_runs(1, ROWS / 4, 4);  /* the leaf */
    label_runs(2, ROWS / 8, 2);  /* the image of the leaf */
    label_runs(3, ROWS / 16, 2); /* a type, sorted within each image */
    ck_assert_str_eq(judged(NULL, 4), "mppm");
    ck_assert_str_eq(judged(labels[2], 4), "mpmm");
}
END_TEST

START_TEST(a_second_census_of_the_same_points_is_a_pattern)
{
    draw(2, 0);
    memcpy(points + ROWS, points, ROWS * sizeof *points);
    label_runs(0, ROWS / 2, 2);
    ck_assert_str_eq(judged(NULL, 1), "p");
}
END_TEST

START_TEST(images_on_a_coarse_grid_are_still_found)
{
    draw(4, 0.6);
    for (size_t i = 0; i < COUNT_OF(points); i++)
        points[i] = round(points[i] * (20 + 10 * _i));
    label_runs(0, ROWS / 4, 4);
    ck_assert_str_eq(judged(NULL, 1), "p");
}
END_TEST

START_TEST(tiles_are_one_window_until_there_is_ground_between_them)
{
    draw(4, 0.5);
    label_runs(0, ROWS / 4, 4);
    for (size_t i = 0; i < ROWS; i++)
        points[2 * i] += (double)labels[0][i];
    ck_assert_str_eq(judged(NULL, 1), "m");
    for (size_t i = 0; i < ROWS; i++)
        points[2 * i] += 5 * (double)labels[0][i];
    ck_assert_str_eq(judged(NULL, 1), "a");
}
END_TEST

START_TEST(a_label_beyond_the_rows_is_refused)
{
    int verdict;
    ck_refused(cdpp_labels_judge(1, (double[]){1, 2}, 2, NULL, (size_t[]){0, 2}, 1, &verdict),
               CDPP_ERROR_ARGUMENT, "labels[1] is 2");
}
END_TEST

START_TEST(patterns_share_a_plot_unless_they_lie_apart)
{
    size_t sizes[] = {2, 100, 0, 100, 100, 3}, plots[6];
    draw(1, 0);
    ck_ok(cdpp_plots_find(2, points, sizes, 6, plots));
    ck_assert_mem_eq(plots, ((size_t[6]){0}), sizeof plots);
    for (size_t i = 0; i < 305; i++)
        points[2 * i] += i < 2 ? 9 : i >= 102 && i < 202 ? 3 : 0;
    ck_ok(cdpp_plots_find(2, points, sizes, 6, plots));
    ck_assert_mem_eq(plots, ((size_t[]){0, 1, 0, 2, 1, 1}), sizeof plots);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, regular_images_are_found_in_any_order, 0, 3);
    tcase_add_test(tests, independent_points_leave_only_the_order_of_rows);
    tcase_add_test(tests, types_that_make_room_are_marks_even_if_sorted);
    tcase_add_test(tests, a_nested_key_is_found_whole_and_no_more);
    tcase_add_test(tests, a_second_census_of_the_same_points_is_a_pattern);
    tcase_add_loop_test(tests, images_on_a_coarse_grid_are_still_found, 0, 4);
    tcase_add_test(tests, tiles_are_one_window_until_there_is_ground_between_them);
    tcase_add_test(tests, a_label_beyond_the_rows_is_refused);
    tcase_add_test(tests, patterns_share_a_plot_unless_they_lie_apart);
}
