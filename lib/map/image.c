#include "map/image.h"

#include "window/neighbours.h"
#include "window/polygon.h"

enum {
    ACROSS = 256 /* steps along the border, for the window's diameter */
};

/* A border's image bulges between two steps by far less than this fraction of their distance. */
static const double margin = 0.25;

/* The image of a box under a linear map, or of an interval, lies among those of its corners. */
static cdpp_status cover_corners(const struct map *map, const cdpp_window *box, cdpp_window **cover)
{
    double corners[8][3] = {{0}}, lower[3], upper[3];
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        for (size_t k = 0; k < box->dimension; k++)
            corners[i][k] = i >> k & 1 ? box->upper[k] : box->lower[k];
        dpp_map_apply(map, corners[i], corners[i], NULL);
    }
    dpp_bounding_box(*corners, COUNT_OF(corners), 3, lower, upper);
    return cdpp_window_create_box(box->dimension, lower, upper, cover);
}

/* The images of places along the border, as one ring, and the longest step between two. */
struct border_image {
    struct vertex *vertices;
    size_t count, capacity;
    double longest;
};

static cdpp_status trace_edge(const struct map *map, struct vertex from, struct vertex to,
                              double step, struct arena *scratch, struct border_image *trace)
{
    size_t steps = 1 + (size_t)(sqrt(squared_distance(from.at, to.at, 2)) / step);
    trace->vertices = dpp_arena_grow(scratch, trace->vertices, &trace->capacity,
                                     trace->count + steps + 1, sizeof *trace->vertices);
    TRY(scratch->status);
    for (size_t i = 0; i <= steps; i++) {
        double fraction = (double)i / (double)steps, point[3] = {0};
        for (size_t k = 0; k < 2; k++)
            point[k] = from.at[k] + fraction * (to.at[k] - from.at[k]);
        dpp_map_apply(map, point, point, NULL);
        if (i > 0)
            trace->longest =
                greater(trace->longest,
                        sqrt(squared_distance(point, trace->vertices[trace->count - 1].at, 2)));
        trace->vertices[trace->count++] = (struct vertex){{point[0], point[1]}};
    }
    return CDPP_OK;
}

static cdpp_status cover_border(const struct map *map, struct rings rings, double step,
                                struct arena *scratch, cdpp_window **cover)
{
    struct border_image trace = {0};
    struct rectangle around;
    for (size_t ring = 0; ring < rings.count; ring++)
        for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1]; i++)
            TRY(trace_edge(map, rings.vertices[i], vertex_after(rings, ring, i), step, scratch,
                           &trace));
    TRY(dpp_smallest_rectangle((struct rings){trace.vertices, (size_t[]){0, trace.count}, 1},
                               scratch, &around));

    double corners[4][2];
    for (size_t i = 0; i < 4; i++) {
        double u = (i == 1 || i == 2 ? 1 : -1) * (around.sides[0] / 2 + margin * trace.longest);
        double v = (i >= 2 ? 1 : -1) * (around.sides[1] / 2 + margin * trace.longest);
        corners[i][0] = around.centre[0] + around.cosine * u - around.sine * v;
        corners[i][1] = around.centre[1] + around.sine * u + around.cosine * v;
    }
    return cdpp_window_create_polygon(*corners, (size_t[]){4}, 1, cover);
}

cdpp_status dpp_cover_image(const struct map *map, const cdpp_window *window, cdpp_window **cover)
{
    if (window->dimension != 2)
        return cover_corners(map, window, cover);
    const double *low = window->lower, *high = window->upper;
    struct vertex corners[] = {
        {{low[0], low[1]}}, {{high[0], low[1]}}, {{high[0], high[1]}}, {{low[0], high[1]}}};
    size_t starts[] = {0, COUNT_OF(corners)};
    struct rings rings =
        window->polygon ? window->polygon->rings : (struct rings){corners, starts, 1};
    struct arena scratch = {0};
    return dpp_arena_finish(
        &scratch, cover_border(map, rings, dpp_window_diameter(window) / ACROSS, &scratch, cover));
}
