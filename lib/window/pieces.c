/* Rings enclose what an odd number of them surround. So the rings of disjoint pieces together give
 * their union, and those of a window and of a part of it give the remainder. */
#include "window/pieces.h"

#include "window/polygon.h"

#include <string.h>

cdpp_status dpp_pieces_add(const cdpp_window *window, struct arena *arena, struct pieces *pieces)
{
    const cdpp_window **items =
        dpp_arena_grow(arena, pieces->items, &pieces->capacity, pieces->count + 1, sizeof(void *));
    TRY(arena->status);
    pieces->items = items;
    items[pieces->count++] = window;
    return CDPP_OK;
}

cdpp_status dpp_pieces_adopt(cdpp_window *window, struct arena *arena, struct pieces *pieces)
{
    if (!window)
        return CDPP_OK;
    dpp_arena_adopt(arena, &window->arena);
    return dpp_pieces_add(window, arena, pieces);
}

static double slack_along(const cdpp_window *window, size_t axis)
{
    return dpp_rounding_slack(window->lower[axis], window->upper[axis]);
}

static bool meets_box(const cdpp_window *window, const double *lower, const double *upper)
{
    for (size_t k = 0; k < window->dimension; k++) {
        double from = greater(lower[k], window->lower[k]), to = lesser(upper[k], window->upper[k]);
        double shortest = lesser(window_side(window, k), upper[k] - lower[k]);
        if (!(to - from > 1e-9 * shortest + 1e-14 * greater(fabs(from), fabs(to))))
            return false;
    }
    return true;
}

cdpp_status dpp_pieces_clip(struct pieces from, const double *lower, const double *upper,
                            struct arena *arena, struct pieces *pieces)
{
    for (size_t i = 0; i < from.count; i++) {
        cdpp_window *part = NULL;
        if (meets_box(from.items[i], lower, upper))
            TRY(dpp_window_clip(from.items[i], lower, upper, &part));
        if (part && !meets_box(part, lower, upper))
            cdpp_window_free(part);
        else
            TRY(dpp_pieces_adopt(part, arena, pieces));
    }
    return CDPP_OK;
}

/* Peels a slab off each side of the box in turn, until only the hole is left. */
static cdpp_status subtract_boxes(const cdpp_window *box, const cdpp_window *hole,
                                  struct arena *arena, struct pieces *pieces)
{
    double ends[2][DPP_MAX_DIMENSION];
    memcpy(ends[0], box->lower, sizeof box->lower);
    memcpy(ends[1], box->upper, sizeof box->upper);
    for (size_t face = 0; face < 2 * box->dimension; face++) {
        size_t k = face / 2, side = face % 2;
        double cut = side ? hole->upper[k] : hole->lower[k], far = ends[!side][k];
        if ((side ? ends[1][k] - cut : cut - ends[0][k]) <= slack_along(box, k))
            continue;
        cdpp_window *slab;
        ends[!side][k] = cut;
        TRY(cdpp_window_create_box(box->dimension, ends[0], ends[1], &slab));
        TRY(dpp_pieces_adopt(slab, arena, pieces));
        ends[!side][k] = far;
        ends[side][k] = cut;
    }
    return CDPP_OK;
}

/* Rings, as they are gathered. */
struct outline {
    struct arena *arena;
    struct rings rings;
    size_t vertex_room, ring_room;
};

static cdpp_status add_ring(struct outline *outline, const struct vertex *vertices, size_t size)
{
    struct rings *rings = &outline->rings;
    size_t first = rings->count > 0 ? rings_size(*rings) : 0;
    if (size < 3)
        return CDPP_OK;
    rings->vertices = dpp_arena_grow(outline->arena, rings->vertices, &outline->vertex_room,
                                     first + size, sizeof *vertices);
    rings->starts = dpp_arena_grow(outline->arena, rings->starts, &outline->ring_room,
                                   rings->count + 2, sizeof *rings->starts);
    TRY(outline->arena->status);
    memcpy(rings->vertices + first, vertices, size * sizeof *vertices);
    rings->starts[++rings->count] = first + size;
    return CDPP_OK;
}

static cdpp_status add_trapezoid(struct outline *outline, const struct trapezoid *t)
{
    struct vertex corners[] = {{{t->left[0], t->y[0]}},
                               {{t->right[0], t->y[0]}},
                               {{t->right[1], t->y[1]}},
                               {{t->left[1], t->y[1]}}};
    return add_ring(outline, corners, COUNT_OF(corners));
}

static struct trapezoid box_as_trapezoid(const cdpp_window *box)
{
    return (struct trapezoid){{box->lower[1], box->upper[1]},
                              {box->lower[0], box->lower[0]},
                              {box->upper[0], box->upper[0]}};
}

static cdpp_status add_window(struct outline *outline, const cdpp_window *window)
{
    if (!window->polygon) {
        struct trapezoid whole = box_as_trapezoid(window);
        return add_trapezoid(outline, &whole);
    }
    struct rings rings = window->polygon->rings;
    for (size_t i = 0; i < rings.count; i++)
        TRY(add_ring(outline, rings.vertices + rings.starts[i],
                     rings.starts[i + 1] - rings.starts[i]));
    return CDPP_OK;
}

/* Keeps what lies to the left of the line from a to b. `kept` has room for twice the vertices. */
static size_t keep_left(const struct vertex *ring, size_t size, struct vertex a, struct vertex b,
                        struct vertex *kept)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        struct vertex from = ring[i], to = ring[(i + 1) % size];
        double before = turn_of(a, b, from), after = turn_of(a, b, to);
        if (before >= 0)
            kept[count++] = from;
        if ((before >= 0) == (after >= 0))
            continue;
        for (size_t k = 0; k < 2; k++)
            kept[count].at[k] = from.at[k] + before / (before - after) * (to.at[k] - from.at[k]);
        count++;
    }
    return count;
}

static cdpp_status add_overlap(struct outline *outline, struct rings rings,
                               const struct trapezoid *t, struct arena *scratch)
{
    TRY(dpp_rings_cut(rings, 1, t->y[0], true, scratch, &rings));
    TRY(dpp_rings_cut(rings, 1, t->y[1], false, scratch, &rings));
    struct vertex *half = NEW(scratch, struct vertex, 2 * rings_size(rings)),
                  *kept = NEW(scratch, struct vertex, 4 * rings_size(rings));
    TRY(scratch->status);
    for (size_t i = 0; i < rings.count; i++) {
        size_t size = keep_left(
            rings.vertices + rings.starts[i], rings.starts[i + 1] - rings.starts[i],
            (struct vertex){{t->left[1], t->y[1]}}, (struct vertex){{t->left[0], t->y[0]}}, half);
        size = keep_left(half, size, (struct vertex){{t->right[0], t->y[0]}},
                         (struct vertex){{t->right[1], t->y[1]}}, kept);
        TRY(add_ring(outline, kept, size));
    }
    return CDPP_OK;
}

/* The rings of the more intricate window are clipped to each trapezoid of the other. */
static cdpp_status add_intersection(struct outline *outline, const cdpp_window *a,
                                    const cdpp_window *b)
{
    if (!a->polygon || (b->polygon && b->polygon->trapezoids.count > a->polygon->trapezoids.count))
        return add_intersection(outline, b, a);
    struct trapezoid whole = box_as_trapezoid(b);
    struct trapezoids list =
        b->polygon ? b->polygon->trapezoids : (struct trapezoids){&whole, 1, 1};
    for (size_t i = 0; i < list.count; i++) {
        struct arena scratch = {0};
        TRY(dpp_arena_finish(&scratch,
                             add_overlap(outline, a->polygon->rings, &list.items[i], &scratch)));
    }
    return CDPP_OK;
}

/* Where two borders coincide, rounding leaves slivers. So the result is rebuilt from those of its
 * trapezoids that have some width and height. */
static cdpp_status subtract_polygons(const cdpp_window *window, const cdpp_window *hole,
                                     struct arena *scratch, cdpp_window **rest)
{
    struct outline raw = {.arena = scratch}, clean = raw;
    struct trapezoids list = {0};
    TRY(add_window(&raw, window));
    TRY(add_intersection(&raw, window, hole));
    TRY(dpp_trapezoids_add(raw.rings, scratch, &list));
    for (size_t i = 0; i < list.count; i++) {
        const struct trapezoid *t = &list.items[i];
        double height = t->y[1] - t->y[0], run = fabs(t->left[1] - t->left[0]);
        if (height > slack_along(window, 1) &&
            area_of(t) > slack_along(window, 0) * height + slack_along(window, 1) * run)
            TRY(add_trapezoid(&clean, t));
    }
    return clean.rings.count > 0 ? dpp_polygon_from(clean.rings, rest) : CDPP_OK;
}

cdpp_status dpp_pieces_subtract(const cdpp_window *window, const cdpp_window *hole,
                                struct arena *arena, struct pieces *pieces)
{
    if (!meets_box(window, hole->lower, hole->upper))
        return dpp_pieces_add(window, arena, pieces);
    if (!window->polygon && !hole->polygon)
        return subtract_boxes(window, hole, arena, pieces);
    if (dpp_window_equal(window, hole))
        return CDPP_OK;
    struct arena scratch = {0};
    cdpp_window *rest = NULL;
    TRY(dpp_arena_finish(&scratch, subtract_polygons(window, hole, &scratch, &rest)));
    return dpp_pieces_adopt(rest, arena, pieces);
}

cdpp_status dpp_pieces_cover(struct pieces pieces, struct arena *arena, const cdpp_window **cover)
{
    *cover = pieces.items[0];
    if (pieces.count == 1)
        return CDPP_OK;
    cdpp_window *made = NULL;
    struct outline outline = {.arena = arena};
    size_t d = (*cover)->dimension;
    for (size_t i = 0; d == 2 && i < pieces.count; i++)
        TRY(add_window(&outline, pieces.items[i]));
    if (d == 2)
        TRY(dpp_polygon_from(outline.rings, &made));
    if (!made) {
        double lower[DPP_MAX_DIMENSION] = {0}, upper[DPP_MAX_DIMENSION] = {0};
        dpp_pieces_bound(pieces, lower, upper);
        TRY(cdpp_window_create_box(d, lower, upper, &made));
    }
    dpp_arena_adopt(arena, &made->arena);
    *cover = made;
    return CDPP_OK;
}

void dpp_pieces_bound(struct pieces pieces, double *lower, double *upper)
{
    for (size_t i = 0; i < pieces.count; i++) {
        const cdpp_window *piece = pieces.items[i];
        for (size_t k = 0; k < piece->dimension; k++) {
            lower[k] = i == 0 ? piece->lower[k] : lesser(lower[k], piece->lower[k]);
            upper[k] = i == 0 ? piece->upper[k] : greater(upper[k], piece->upper[k]);
        }
    }
}

double dpp_pieces_volume(struct pieces pieces)
{
    double volume = 0;
    for (size_t i = 0; i < pieces.count; i++)
        volume += pieces.items[i]->volume;
    return volume;
}

bool dpp_pieces_hold(struct pieces pieces, const double *point)
{
    for (size_t i = 0; i < pieces.count; i++)
        if (dpp_window_holds(pieces.items[i], point))
            return true;
    return false;
}
