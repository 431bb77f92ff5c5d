/* Separating the parts of a window. */
#include "harness/harness.h"

#include "window/parts.h"

/* Unit squares at these corners. The second is near the first, and the first has a hole. */
static const double corners[][2] = {{0, 0}, {1.5, 0}, {1e3, 0}, {0, 1e4}, {1e3, 50}};

static cdpp_window *scattered_squares(void)
{
    double vertices[COUNT_OF(corners) + 1][8] = {{0.25, 0.25, 0.75, 0.25, 0.75, 0.75, 0.25, 0.75}};
    size_t sizes[COUNT_OF(vertices)] = {4};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        double x = corners[i][0], y = corners[i][1];
        memcpy(vertices[i + 1], (double[]){x, y, x + 1, y, x + 1, y + 1, x, y + 1},
               sizeof *vertices);
        sizes[i + 1] = 4;
    }
    cdpp_window *window;
    ck_ok(cdpp_window_create_polygon(*vertices, sizes, COUNT_OF(sizes), &window));
    return window;
}

START_TEST(only_wide_gaps_separate)
{
    static const struct {
        double gap;
        size_t count;
    } examples[] = {{0.1, 5}, {2, 4}, {100, 3}, {1e5, 1}};
    cdpp_window *window = scattered_squares();
    struct arena arena = {0};
    struct parts parts;
    ck_ok(dpp_parts_find(window, examples[_i].gap, &arena, &parts));
    ck_assert_uint_eq(parts.count, examples[_i].count);
    double volume = 0;
    for (size_t i = 0; i < parts.count; i++)
        volume += parts.items[i]->volume;
    ck_assert_double_eq_tol(volume, 4.75, 1e-9);
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        ck_assert(dpp_window_holds(parts.items[dpp_parts_locate(&parts, corners[i])], corners[i]));
    dpp_parts_release(&parts);
    dpp_arena_free(&arena);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_wide_gaps_separate, 0, 4);
}
