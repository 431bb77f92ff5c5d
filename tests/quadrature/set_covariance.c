/* The set covariance of windows that are mostly empty space, against unions of rectangles. */
#include "harness/patterns.h"

#include "quadrature/set_covariance.h"

enum {
    MOST_BLOCKS = 40
};

/* Rectangles x0, y0, x1, y1 that do not overlap, and the window that they make when turned. */
struct blocks {
    size_t count;
    double at[MOST_BLOCKS][4], angle;
    cdpp_window *window;
};

static void outline(struct blocks *blocks, double *vertices, const size_t *sizes, size_t rings)
{
    for (size_t i = 0; i < rings * sizes[0]; i++)
        move_point((struct motion){.scale = 1, .angle = blocks->angle}, 2, vertices + 2 * i);
    ck_ok(cdpp_window_create_polygon(vertices, sizes, rings, &blocks->window));
}

static struct blocks plots(size_t count, double gap, double angle, cdpp_rng *rng)
{
    struct blocks blocks = {.count = count, .angle = angle};
    double vertices[MOST_BLOCKS][8];
    size_t sizes[MOST_BLOCKS];
    for (size_t i = 0; i < count; i++) {
        double x = gap * (double)i, y = gap * (double)(i * i % 7);
        double right = x + 0.5 + cdpp_rng_uniform(rng), top = y + 0.5 + cdpp_rng_uniform(rng);
        memcpy(blocks.at[i], (double[]){x, y, right, top}, sizeof *blocks.at);
        memcpy(vertices[i], (double[]){x, y, right, y, right, top, x, top}, sizeof *vertices);
        sizes[i] = 4;
    }
    outline(&blocks, *vertices, sizes, count);
    return blocks;
}

static struct blocks thin_corner(double arm, double angle)
{
    struct blocks blocks = {.count = 2, .at = {{0, 0, arm, 1}, {0, 1, 1, arm}}, .angle = angle};
    outline(&blocks, (double[]){0, 0, arm, 0, arm, 1, 1, 1, 1, arm, 0, arm}, (size_t[]){6}, 1);
    return blocks;
}

static double exact(const struct blocks *blocks, double x, double y)
{
    double sum = 0;
    for (size_t i = 0; i < blocks->count * blocks->count; i++) {
        const double *a = blocks->at[i / blocks->count], *b = blocks->at[i % blocks->count];
        sum += fmax(fmin(a[2], b[2] + x) - fmax(a[0], b[0] + x), 0) *
               fmax(fmin(a[3], b[3] + y) - fmax(a[1], b[1] + y), 0);
    }
    return sum / blocks->window->volume;
}

static void draw_in(const struct blocks *blocks, size_t index, cdpp_rng *rng, double *point)
{
    for (size_t k = 0; k < 2; k++)
        point[k] = blocks->at[index][k] +
                   cdpp_rng_uniform(rng) * (blocks->at[index][k + 2] - blocks->at[index][k]);
}

START_TEST(empty_space_changes_nothing)
{
    cdpp_rng rng = dpp_rng_seeded(_i);
    double angle = _i % 2 * 0.7, size = _i / 2 % 2 ? 1e5 : 30;
    struct blocks blocks =
        _i < 8 ? plots(_i < 4 ? 2 : MOST_BLOCKS, size, angle, &rng) : thin_corner(size / 3, angle);
    struct arena arena = {0};
    const struct set_covariance *covariance;
    ck_ok(dpp_set_covariance_create(blocks.window, &arena, &covariance));
    for (int trial = 0; trial < 200; trial++) {
        double from[2], to[2];
        size_t block = dpp_rng_index(&rng, blocks.count);
        draw_in(&blocks, block, &rng, from);
        draw_in(&blocks, trial % 2 ? block : dpp_rng_index(&rng, blocks.count), &rng, to);
        double shift[] = {to[0] - from[0], to[1] - from[1]};
        double expected = exact(&blocks, shift[0], shift[1]);
        move_point((struct motion){.scale = 1, .angle = angle}, 2, shift);
        ck_assert_double_eq_tol(dpp_set_covariance_at(covariance, shift), expected, 0.015);
    }
    for (int step = 1; step <= 8; step++) {
        double r = 0.03 * step * step, mean = 0;
        for (int i = 0; i < 200; i++)
            mean += exact(&blocks, r * cos(DPP_PI * i / 200), r * sin(DPP_PI * i / 200)) / 200;
        ck_assert_double_eq_tol(dpp_set_covariance_mean(covariance, r), mean, 0.004);
    }
    dpp_arena_free(&arena);
    cdpp_window_free(blocks.window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, empty_space_changes_nothing, 0, 12);
}
