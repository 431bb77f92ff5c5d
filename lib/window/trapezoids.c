/* Between the levels of two neighbouring vertices no edges cross, so there they bound trapezoids in
 * pairs. One that has the same two edges as another below it only makes that one taller. */
#include "window/trapezoids.h"

#include "support/numbers.h"

#include <stdlib.h>

enum {
    MOST_CUTS = 48 /* many edges may meet in one point, which no cut parts */
};

/* An edge, between two levels. */
struct side {
    double x[2];
    size_t edge;
};

/* The trapezoid that an edge last bounded on the left. */
struct opening {
    size_t trapezoid, right_edge, slab;
};

struct sweep {
    struct rings rings;
    struct side *sides;
    struct opening *openings; /* one for each edge */
    struct arena *arena;
    struct trapezoids *list;
};

static int leftmost_first(const void *a, const void *b)
{
    const struct side *s = a, *t = b;
    double gap = (s->x[0] - t->x[0]) + (s->x[1] - t->x[1]);
    return gap != 0 ? (gap > 0) - (gap < 0) : (s->edge > t->edge) - (s->edge < t->edge);
}

static size_t find_sides(const struct sweep *sweep, const double y[2])
{
    struct rings rings = sweep->rings;
    size_t count = 0;
    for (size_t ring = 0; ring < rings.count; ring++) {
        for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1]; i++) {
            struct vertex a = rings.vertices[i], b = vertex_after(rings, ring, i);
            if ((a.at[1] <= y[0]) != (b.at[1] <= y[0]))
                sweep->sides[count++] =
                    (struct side){{crossing_of(a, b, 1, y[0]), crossing_of(a, b, 1, y[1])}, i};
        }
    }
    qsort(sweep->sides, count, sizeof *sweep->sides, leftmost_first);
    return count;
}

/* Slabs are numbered from 1, so that a zeroed opening continues none. */
static cdpp_status fill_between(const struct sweep *sweep, size_t slab, const double y[2],
                                struct side left, struct side right)
{
    struct trapezoids *list = sweep->list;
    struct trapezoid piece = {{y[0], y[1]},
                              {left.x[0], left.x[1]},
                              {greater(left.x[0], right.x[0]), greater(left.x[1], right.x[1])}};
    if (!(area_of(&piece) > 0))
        return CDPP_OK;
    struct opening *opening = &sweep->openings[left.edge];
    if (opening->slab > 0 && opening->slab + 1 == slab && opening->right_edge == right.edge) {
        struct trapezoid *below = &list->items[opening->trapezoid];
        below->y[1] = piece.y[1];
        below->left[1] = piece.left[1];
        below->right[1] = piece.right[1];
        opening->slab = slab;
        return CDPP_OK;
    }
    list->items =
        dpp_arena_grow(sweep->arena, list->items, &list->capacity, list->count + 1, sizeof piece);
    TRY(sweep->arena->status);
    *opening = (struct opening){list->count, right.edge, slab};
    list->items[list->count++] = piece;
    return CDPP_OK;
}

static cdpp_status sweep_up(struct rings rings, struct arena *scratch, struct arena *arena,
                            struct trapezoids *list)
{
    size_t size = rings_size(rings);
    double *levels = NEW(scratch, double, size);
    struct sweep sweep = {rings, NEW(scratch, struct side, size),
                          NEW(scratch, struct opening, size), arena, list};
    TRY(scratch->status);
    for (size_t i = 0; i < size; i++)
        levels[i] = rings.vertices[i].at[1];
    qsort(levels, size, sizeof *levels, compare_numbers);
    for (size_t i = 0, slab = 0; i + 1 < size; i++) {
        if (levels[i] == levels[i + 1])
            continue;
        size_t count = find_sides(&sweep, levels + i);
        slab++;
        for (size_t j = 0; j + 1 < count; j += 2)
            TRY(fill_between(&sweep, slab, levels + i, sweep.sides[j], sweep.sides[j + 1]));
    }
    return CDPP_OK;
}

/* The vertices of the larger half, and a fine for each that the cut would add. */
static size_t cost_of_cut(struct rings rings, size_t axis, double level)
{
    size_t above = 0, crossings = 0;
    for (size_t ring = 0; ring < rings.count; ring++) {
        for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1]; i++) {
            bool is_above = rings.vertices[i].at[axis] > level;
            above += is_above;
            crossings += is_above != (vertex_after(rings, ring, i).at[axis] > level);
        }
    }
    return max_size(above, rings_size(rings) - above) + 2 * crossings;
}

static cdpp_status decompose(struct rings rings, size_t cuts, struct arena *scratch,
                             struct arena *arena, struct trapezoids *list)
{
    if (rings_size(rings) <= DPP_FEW_VERTICES || cuts == MOST_CUTS)
        return sweep_up(rings, scratch, arena, list);
    struct bounds bounds = dpp_rings_bounds(rings);
    double middle[2];
    size_t costs[2];
    for (size_t k = 0; k < 2; k++) {
        middle[k] = bounds.lower[k] + (bounds.upper[k] - bounds.lower[k]) / 2;
        costs[k] = cost_of_cut(rings, k, middle[k]);
    }
    size_t axis = costs[1] < costs[0];
    if (costs[axis] >= 2 * rings_size(rings))
        return sweep_up(rings, scratch, arena, list);
    for (int side = 0; side < 2; side++) {
        struct rings half;
        struct arena inner = {0};
        cdpp_status status = dpp_rings_cut(rings, axis, middle[axis], side, &inner, &half);
        TRY(dpp_arena_finish(
            &inner, status == CDPP_OK ? decompose(half, cuts + 1, &inner, arena, list) : status));
    }
    return CDPP_OK;
}

cdpp_status dpp_trapezoids_add(struct rings rings, struct arena *arena, struct trapezoids *list)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, decompose(rings, 0, &scratch, arena, list));
}
