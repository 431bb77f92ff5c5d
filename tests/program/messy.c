/* Windows as people draw them, at random, against an area found without GEOS or the library. */
#include "reading.h"

#include "read/shape/shape.h"
#include "read/shape/window.h"
#include "support/numbers.h"
#include "support/random.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_VERTICES = 200,
    MOST_LEVELS = MOST_VERTICES * MOST_VERTICES / 2
};

struct drawing {
    cdpp_rng rng;
    double grain; /* of the coordinates: a coarse one makes rings touch and share edges */
    struct shape shape;
};

static int below(struct drawing *drawing, int limit)
{
    return (int)(cdpp_rng_uniform(&drawing->rng) * limit);
}

static void add(struct drawing *drawing, double x, double y)
{
    double grain = drawing->grain;
    ck_assert(shape_add_vertex(
        &drawing->shape, (struct vertex){round(x / grain) * grain, round(y / grain) * grain, 0}));
}

/* A star around a centre, which may swap two vertices into a loop, grow a spike, or be traced
 * again, exactly or by hand. */
static void draw_ring(struct drawing *drawing, enum role role, double x, double y, double radius)
{
    int sides = 5 + below(drawing, 5), fault = below(drawing, 6), way = below(drawing, 2) * 2 - 1;
    int steps = sides + (fault < 2 ? 1 + below(drawing, sides) : 0);
    double reach[10];
    shape_add_ring(&drawing->shape, role);
    for (int i = 0; i < steps; i++) {
        if (i < sides || fault == 1)
            reach[i % sides] = radius * (0.7 + 0.3 * cdpp_rng_uniform(&drawing->rng));
        double angle = way * 2 * DPP_PI * (fault == 2 && i < 2 ? 1 - i : i % sides) / sides;
        for (int j = 0; j < (fault == 3 && i == 2 ? 3 : 1); j++)
            add(drawing, x + reach[i % sides] * cos(angle) + (j == 1) * radius,
                y + reach[i % sides] * sin(angle));
    }
}

/* Parts that overlap, nest or lie far off; holes inside and on the rim; slivers. */
static void draw(struct drawing *drawing)
{
    for (int parts = 1 + below(drawing, 4), part = 0; part < parts; part++) {
        double x = below(drawing, 20) + (below(drawing, 5) ? 0 : 1e5), y = below(drawing, 20);
        double radius = 8 + below(drawing, 12);
        if (part > 0 && below(drawing, 5) == 0) {
            shape_add_ring(&drawing->shape, SHELL);
            for (int i = 0; i < 3; i++)
                add(drawing, x + i * radius, y + i + (i == 1) * below(drawing, 2) * 0.001);
            continue;
        }
        draw_ring(drawing, SHELL, x, y, radius);
        if (below(drawing, 2))
            draw_ring(drawing, HOLE, x - radius * 0.5 * below(drawing, 2), y, radius / 3);
    }
}

static bool winds_around(const struct shape *shape, const struct ring *ring, double x, double y)
{
    double angle = 0;
    for (size_t i = 0; i < ring->count; i++) {
        struct vertex a = ring_vertex(shape, ring, i), b = ring_vertex(shape, ring, i + 1);
        angle += atan2((a.x - x) * (b.y - y) - (a.y - y) * (b.x - x),
                       (a.x - x) * (b.x - x) + (a.y - y) * (b.y - y));
    }
    return fabs(angle) > DPP_PI;
}

static bool covers(const struct shape *shape, double x, double y)
{
    bool inside = false;
    for (const struct ring *ring = shape->rings; ring < shape->rings + shape->ring_count; ring++) {
        if (ring->role == SHELL && inside)
            return true;
        if (ring->role == SHELL || inside)
            inside = winds_around(shape, ring, x, y) == (ring->role == SHELL);
    }
    return inside;
}

static double width_at(const struct shape *shape, const struct vertex *next, double y)
{
    double cuts[MOST_VERTICES], width = 0;
    size_t count = 0;
    for (size_t i = 0; i < shape->count; i++) {
        struct vertex a = shape->vertices[i], b = next[i];
        if ((a.y > y) != (b.y > y))
            cuts[count++] = a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    qsort(cuts, count, sizeof *cuts, compare_numbers);
    for (size_t i = 1; i < count; i++)
        width += covers(shape, (cuts[i - 1] + cuts[i]) / 2, y) * (cuts[i] - cuts[i - 1]);
    return width;
}

/* Between the levels of the vertices and crossings the width is linear, so midpoints are exact. */
static double slow_area(const struct shape *shape)
{
    static double levels[MOST_LEVELS];
    struct vertex next[MOST_VERTICES] = {{0}};
    const struct vertex *at = shape->vertices;
    size_t count = 0;
    for (const struct ring *ring = shape->rings; ring < shape->rings + shape->ring_count; ring++)
        for (size_t i = 0; i < ring->count; i++)
            next[ring->first + i] = ring_vertex(shape, ring, i + 1);
    for (size_t i = 0; i < shape->count; i++) {
        levels[count++] = at[i].y;
        for (size_t j = 0; j < i; j++) {
            double from = turn(at[i], next[i], at[j]), to = turn(at[i], next[i], next[j]);
            if (from * to < 0 && turn(at[j], next[j], at[i]) * turn(at[j], next[j], next[i]) < 0)
                levels[count++] = at[j].y + from / (from - to) * (next[j].y - at[j].y);
        }
    }
    qsort(levels, count, sizeof *levels, compare_numbers);
    double area = 0;
    for (size_t i = 1; i < count; i++)
        area +=
            (levels[i] - levels[i - 1]) * width_at(shape, next, (levels[i - 1] + levels[i]) / 2);
    return area;
}

/* As WKT or GeoJSON, with an offset like UTM's. */
static void write_shape(const struct shape *shape, bool json, double offset, FILE *file)
{
    char open = json ? '[' : '(', close = json ? ']' : ')';
    fputs(json ? "{\"type\":\"MultiPolygon\",\"coordinates\":[[" : "MULTIPOLYGON ((", file);
    for (const struct ring *ring = shape->rings; ring < shape->rings + shape->ring_count; ring++) {
        if (ring > shape->rings)
            fputs(ring->role == HOLE ? "," : json ? "],[" : "),(", file);
        for (size_t i = 0; i < ring->count; i++) {
            struct vertex vertex = ring_vertex(shape, ring, i);
            fprintf(file, json ? "%c[%.17g,%.17g]" : "%c%.17g %.17g", i ? ',' : open,
                    vertex.x + offset, vertex.y + offset);
        }
        fputc(close, file);
    }
    fputs(json ? "]]}" : "))", file);
}

/* The only other outcome is a hole that missed its own shell, and says where it was cut from. */
static void check_drawing(int seed)
{
    struct drawing drawing = {dpp_rng_seeded(seed), .grain = seed % 3 ? 1e-6 : 1};
    draw(&drawing);
    struct text text = {.name = "file"};
    FILE *file = open_memstream(&text.bytes, &text.size);
    write_shape(&drawing.shape, seed % 2, seed % 5 ? 0 : 4676543.2, file);
    fclose(file);
    cdpp_window *window;
    const char *warnings = collect_warnings();
    ck_assert_msg(window_parse(&text, &(struct table_format){0}, &window), "seed %d: %s", seed,
                  failure());
    double area = slow_area(&drawing.shape), found = cdpp_window_volume(window);
    ck_assert_msg(fabs(found - area) < 1e-8 * area || strstr(warnings, "cut from the part"),
                  "seed %d: %.10g for %.10g", seed, found, area);
    cdpp_window_free(window);
    text_free(&text);
    shape_free(&drawing.shape);
}

START_TEST(messy_windows_have_their_area)
{
    for (int seed = 100 * _i; seed < 100 * (_i + 1); seed++)
        check_drawing(seed);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, messy_windows_have_their_area, 0, 5);
}
