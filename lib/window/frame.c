#include "window/frame.h"

#include "window/polygon.h"

struct frame dpp_frame_upright(const cdpp_window *window, double unit)
{
    struct frame frame = {.dimension = window->dimension, .unit = unit, .cosine = 1};
    for (size_t k = 0; k < window->dimension; k++)
        frame.origin[k] = window->lower[k] + window_side(window, k) / 2;
    return frame;
}

struct frame dpp_frame_snug(const cdpp_window *window, double unit)
{
    if (!window->polygon)
        return dpp_frame_upright(window, unit);
    const struct rectangle *snug = &window->polygon->snug;
    return (struct frame){2, {snug->centre[0], snug->centre[1]}, unit, snug->cosine, snug->sine};
}

static void rotate(double cosine, double sine, double *point)
{
    double x = point[0], y = point[1];
    point[0] = cosine * x + sine * y;
    point[1] = cosine * y - sine * x;
}

void dpp_frame_enter(const struct frame *frame, const double *points, size_t count, double *local)
{
    size_t d = frame->dimension;
    for (size_t i = 0; i < count; i++, points += d, local += d) {
        for (size_t k = 0; k < d; k++)
            local[k] = (points[k] - frame->origin[k]) / frame->unit;
        if (d == 2)
            rotate(frame->cosine, frame->sine, local);
    }
}

void dpp_frame_leave(const struct frame *frame, const double *local, size_t count, double *points)
{
    size_t d = frame->dimension;
    for (size_t i = 0; i < count; i++, points += d, local += d) {
        for (size_t k = 0; k < d; k++)
            points[k] = local[k] * frame->unit;
        if (d == 2)
            rotate(frame->cosine, -frame->sine, points);
        for (size_t k = 0; k < d; k++)
            points[k] += frame->origin[k];
    }
}

static cdpp_status enter_rings(const struct frame *frame, struct rings rings, struct arena *scratch,
                               cdpp_window **local)
{
    rings = dpp_rings_clone(scratch, rings);
    TRY(scratch->status);
    dpp_frame_enter(frame, (double *)rings.vertices, rings_size(rings), (double *)rings.vertices);
    TRY(dpp_polygon_from(rings, local));
    return *local ? CDPP_OK
                  : FAIL(CDPP_ERROR_WINDOW,
                         "the window has no area at the model's scale: check the units");
}

cdpp_status dpp_frame_window(const struct frame *frame, const cdpp_window *window,
                             cdpp_window **local)
{
    *local = NULL;
    if (window->polygon) {
        struct arena scratch = {0};
        return dpp_arena_finish(&scratch,
                                enter_rings(frame, window->polygon->rings, &scratch, local));
    }
    double lower[DPP_MAX_DIMENSION], upper[DPP_MAX_DIMENSION];
    dpp_frame_enter(frame, window->lower, 1, lower);
    dpp_frame_enter(frame, window->upper, 1, upper);
    return cdpp_window_create_box(window->dimension, lower, upper, local);
}
