#include "window/edges.h"

#include "support/numbers.h"
#include "window/neighbours.h"

#include <math.h>

enum {
    LEAF = 8
};

/* A few seconds' work. Only tens of thousands of long spikes, side by side, come near it. */
static const size_t most_comparisons = 1000000000;

/* A box of the tree, and its edges. */
struct branch {
    size_t box, low, high;
};

static struct branch root_of(const struct edges *edges)
{
    return (struct branch){1, 0, edges->count};
}

static bool is_leaf(struct branch branch)
{
    return branch.high - branch.low <= LEAF;
}

static struct branch half_of(struct branch branch, size_t side)
{
    size_t middle = (branch.low + branch.high) / 2;
    return (struct branch){2 * branch.box + side, side ? middle : branch.low,
                           side ? branch.high : middle};
}

static struct bounds box_of(const struct edge *edge)
{
    const double *a = edge->from.at, *b = edge->to.at;
    return (struct bounds){{lesser(a[0], b[0]), lesser(a[1], b[1])},
                           {greater(a[0], b[0]), greater(a[1], b[1])}};
}

static struct bounds join(struct bounds a, struct bounds b)
{
    return (struct bounds){{lesser(a.lower[0], b.lower[0]), lesser(a.lower[1], b.lower[1])},
                           {greater(a.upper[0], b.upper[0]), greater(a.upper[1], b.upper[1])}};
}

static struct bounds bound(const struct edges *edges, struct branch branch)
{
    struct bounds box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    if (is_leaf(branch))
        for (size_t i = branch.low; i < branch.high; i++)
            box = join(box, box_of(&edges->items[i]));
    else
        box = join(bound(edges, half_of(branch, 0)), bound(edges, half_of(branch, 1)));
    return edges->boxes[branch.box] = box;
}

/* A k-d tree of their first vertices puts the edges in an order that halves well. */
static cdpp_status arrange(struct rings rings, struct arena *scratch, struct edges *edges)
{
    struct neighbours tree;
    struct edge *listed = NEW(scratch, struct edge, edges->count);
    TRY(dpp_neighbours_create((const double *)rings.vertices, edges->count, 2, scratch, &tree));
    for (size_t ring = 0; ring < rings.count; ring++)
        for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1]; i++)
            listed[i] = (struct edge){rings.vertices[i], vertex_after(rings, ring, i), ring};
    for (size_t i = 0; i < edges->count; i++)
        edges->items[i] = listed[tree.indices[i]];
    bound(edges, root_of(edges));
    return CDPP_OK;
}

cdpp_status dpp_edges_create(struct rings rings, struct arena *arena, struct edges *edges)
{
    size_t count = rings_size(rings);
    *edges = (struct edges){NEW(arena, struct edge, count), count,
                            NEW(arena, struct bounds, 4 * count / LEAF + 2)};
    TRY(arena->status);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, arrange(rings, &scratch, edges));
}

/* The number of edges that cross the ray from the point to the right. */
static size_t count_crossings(const struct edges *edges, struct branch branch, struct vertex point)
{
    const struct bounds *box = &edges->boxes[branch.box];
    double x = point.at[0], y = point.at[1];
    if (y < box->lower[1] || y > box->upper[1] || x > box->upper[0])
        return 0;
    if (!is_leaf(branch))
        return count_crossings(edges, half_of(branch, 0), point) +
               count_crossings(edges, half_of(branch, 1), point);
    size_t count = 0;
    for (const struct edge *edge = edges->items + branch.low; edge < edges->items + branch.high;
         edge++)
        count += (edge->from.at[1] > y) != (edge->to.at[1] > y) &&
                 crossing_of(edge->from, edge->to, 1, y) > x;
    return count;
}

bool dpp_edges_enclose(const struct edges *edges, struct vertex point)
{
    return count_crossings(edges, root_of(edges), point) % 2 == 1;
}

static double distance_to_edge(const struct edge *edge, struct vertex point)
{
    double dx = edge->to.at[0] - edge->from.at[0], dy = edge->to.at[1] - edge->from.at[1];
    double x = point.at[0] - edge->from.at[0], y = point.at[1] - edge->from.at[1];
    double length = dx * dx + dy * dy,
           fraction = length > 0 ? clamp((x * dx + y * dy) / length, 0, 1) : 0;
    return sqrt(square(x - fraction * dx) + square(y - fraction * dy));
}

static double distance_to_box(const struct bounds *box, struct vertex point)
{
    double sum = 0;
    for (size_t k = 0; k < 2; k++)
        sum += square(point.at[k] - clamp(point.at[k], box->lower[k], box->upper[k]));
    return sqrt(sum);
}

static double nearest(const struct edges *edges, struct branch branch, struct vertex point,
                      double reach)
{
    const struct bounds *boxes = edges->boxes;
    if (!(distance_to_box(&boxes[branch.box], point) < reach))
        return reach;
    if (is_leaf(branch)) {
        for (size_t i = branch.low; i < branch.high; i++)
            reach = lesser(reach, distance_to_edge(&edges->items[i], point));
        return reach;
    }
    size_t near = distance_to_box(&boxes[2 * branch.box + 1], point) <
                  distance_to_box(&boxes[2 * branch.box], point);
    return nearest(edges, half_of(branch, !near), point,
                   nearest(edges, half_of(branch, near), point, reach));
}

double dpp_edges_distance(const struct edges *edges, struct vertex point, double reach)
{
    return nearest(edges, root_of(edges), point, reach);
}

static size_t find_twin(const struct edges *edges, struct branch branch, const struct edge *edge)
{
    if (distance_to_box(&edges->boxes[branch.box], edge->from) > 0)
        return SIZE_MAX;
    if (!is_leaf(branch))
        return min_size(find_twin(edges, half_of(branch, 0), edge),
                        find_twin(edges, half_of(branch, 1), edge));
    for (const struct edge *other = edges->items + branch.low; other < edges->items + branch.high;
         other++)
        if (other->ring != edge->ring &&
            ((same_vertex(other->from, edge->from) && same_vertex(other->to, edge->to)) ||
             (same_vertex(other->from, edge->to) && same_vertex(other->to, edge->from))))
            return other->ring;
    return SIZE_MAX;
}

size_t dpp_edges_twin(const struct edges *edges, struct edge edge)
{
    return find_twin(edges, root_of(edges), &edge);
}

struct inspection {
    const struct edges *edges;
    double slack;
    size_t comparisons;
};

/* Whether the ends of b lie on opposite sides of a's line, and clear of it. */
static bool straddles(const struct edge *a, const struct edge *b, double slack)
{
    double from = turn_of(a->from, a->to, b->from), to = turn_of(a->from, a->to, b->to);
    return (from > 0) != (to > 0) &&
           lesser(fabs(from), fabs(to)) > slack * sqrt(squared_distance(a->from.at, a->to.at, 2));
}

static cdpp_status refuse(const struct edge *a, const struct edge *b)
{
    double from = turn_of(a->from, a->to, b->from),
           fraction = from / (from - turn_of(a->from, a->to, b->to));
    double x = b->from.at[0] + fraction * (b->to.at[0] - b->from.at[0]);
    double y = b->from.at[1] + fraction * (b->to.at[1] - b->from.at[1]);
    if (a->ring == b->ring)
        return FAIL(CDPP_ERROR_WINDOW,
                    "ring %zu of the window crosses itself at (%.10g, %.10g): list its vertices in "
                    "order along the border",
                    a->ring + 1, x, y);
    return FAIL(CDPP_ERROR_WINDOW,
                "ring %zu of the window crosses ring %zu at (%.10g, %.10g): merge parts that "
                "overlap, and keep holes inside",
                min_size(a->ring, b->ring) + 1, max_size(a->ring, b->ring) + 1, x, y);
}

static bool are_apart(const struct bounds *a, const struct bounds *b)
{
    return a->upper[0] < b->lower[0] || b->upper[0] < a->lower[0] || a->upper[1] < b->lower[1] ||
           b->upper[1] < a->lower[1];
}

static cdpp_status inspect(struct inspection *inspection, const struct edge *edge,
                           struct branch branch)
{
    const struct edges *edges = inspection->edges;
    struct bounds own = box_of(edge);
    if (edges->items + branch.high <= edge || are_apart(&own, &edges->boxes[branch.box]))
        return CDPP_OK;
    if (!is_leaf(branch)) {
        TRY(inspect(inspection, edge, half_of(branch, 0)));
        return inspect(inspection, edge, half_of(branch, 1));
    }
    inspection->comparisons += LEAF;
    for (const struct edge *other = edges->items + branch.low; other < edges->items + branch.high;
         other++)
        if (straddles(edge, other, inspection->slack) && straddles(other, edge, inspection->slack))
            return refuse(edge, other);
    return CDPP_OK;
}

cdpp_status dpp_edges_refuse_crossing(const struct edges *edges, double slack)
{
    struct inspection inspection = {edges, slack, 0};
    for (size_t i = 0; i < edges->count; i++) {
        TRY(inspect(&inspection, &edges->items[i], root_of(edges)));
        if (inspection.comparisons > most_comparisons)
            return FAIL(CDPP_ERROR_LIMIT,
                        "the window has too many long edges close together: simplify it");
    }
    return CDPP_OK;
}
