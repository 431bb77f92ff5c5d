/* Each trapezoid of a polygon takes a Gauss rule. Where an intricate border makes that too many
 * nodes, the polygon is halved down to small cells, and a cell's rule is compressed. The number of
 * nodes then follows the border's length in cells, and not its vertices. */
#include "quadrature/cubature.h"

#include "quadrature/compress.h"
#include "quadrature/gauss.h"
#include "window/polygon.h"

#include <math.h>

/* Across so many cycles, a polynomial of the degree that compression keeps follows a wave to 1e-4.
 */
static const double cell_cycles = 2;

struct cubature {
    const double *frequencies;
    struct gauss_rules rules;
    struct weighted_node *nodes;
    size_t count, capacity;
};

/* From bottom to top, along the side that slants most. */
static double cycles_up(const struct trapezoid *piece, const double *frequencies)
{
    double slant =
        fmax(fabs(piece->left[1] - piece->left[0]), fabs(piece->right[1] - piece->right[0]));
    /* The width is a further linear factor, which takes a node more. */
    return frequencies[1] * (piece->y[1] - piece->y[0]) + frequencies[0] * slant + 0.01;
}

static double plain_size(struct trapezoids list, const double *frequencies)
{
    double size = 0;
    for (const struct trapezoid *piece = list.items; piece < list.items + list.count; piece++)
        size += dpp_line_rule_size(cycles_up(piece, frequencies)) *
                dpp_line_rule_size(frequencies[0] * width_of(piece, 0.5));
    return size;
}

static cdpp_status add_trapezoid(struct cubature *cubature, const struct trapezoid *piece)
{
    struct line_rule up, across;
    struct arena *arena = cubature->rules.arena;
    TRY(dpp_line_rule(&cubature->rules, cycles_up(piece, cubature->frequencies), &up));
    for (size_t i = 0; i < up.count; i++) {
        double fraction = line_node(up, i), width = width_of(piece, fraction);
        double area = line_weight(up, i) * (piece->y[1] - piece->y[0]) * width;
        if (!(area > 0)) /* rounding left a sliver between two edges that coincide */
            continue;
        TRY(dpp_line_rule(&cubature->rules, cubature->frequencies[0] * width, &across));
        cubature->nodes = dpp_arena_grow(arena, cubature->nodes, &cubature->capacity,
                                         cubature->count + across.count, sizeof *cubature->nodes);
        TRY(arena->status);
        for (size_t j = 0; j < across.count; j++)
            cubature->nodes[cubature->count++] = (struct weighted_node){
                {{between(piece->left, fraction) + line_node(across, j) * width,
                  between(piece->y, fraction)}},
                area * line_weight(across, j)};
    }
    return CDPP_OK;
}

static cdpp_status cover(struct cubature *cubature, struct rings rings, struct arena *scratch);

static cdpp_status cover_halves(struct cubature *cubature, struct rings rings, size_t axis,
                                double level)
{
    for (int side = 0; side < 2; side++) {
        struct rings half;
        struct arena inner = {0};
        cdpp_status status = dpp_rings_cut(rings, axis, level, side, &inner, &half);
        TRY(dpp_arena_finish(
            &inner, status == CDPP_OK && half.count > 0 ? cover(cubature, half, &inner) : status));
    }
    return CDPP_OK;
}

static cdpp_status cover(struct cubature *cubature, struct rings rings, struct arena *scratch)
{
    struct bounds box = dpp_rings_bounds(rings);
    double cells[2];
    for (size_t k = 0; k < 2; k++)
        cells[k] = fmax(
            ceil(cubature->frequencies[k] * (box.upper[k] - box.lower[k]) / cell_cycles - 1e-3), 1);
    bool is_cell = cells[0] * cells[1] == 1, is_simple = rings_size(rings) <= DPP_FEW_VERTICES;

    struct trapezoids list = {0};
    if (is_cell || is_simple)
        TRY(dpp_trapezoids_add(rings, scratch, &list));
    if (!is_cell && (!is_simple || plain_size(list, cubature->frequencies) >
                                       DPP_KEPT_NODES * cells[0] * cells[1])) {
        size_t axis = cells[1] > cells[0];
        double fraction = floor(cells[axis] / 2) / cells[axis];
        return cover_halves(cubature, rings, axis,
                            box.lower[axis] + fraction * (box.upper[axis] - box.lower[axis]));
    }

    size_t first = cubature->count;
    for (size_t i = 0; i < list.count; i++)
        TRY(add_trapezoid(cubature, &list.items[i]));
    size_t added = cubature->count - first;
    if (is_cell && added > DPP_KEPT_NODES)
        TRY(dpp_compress(cubature->nodes + first, &added, box, scratch));
    cubature->count = first + added;
    return CDPP_OK;
}

cdpp_status dpp_cubature(const cdpp_window *window, const double *frequencies,
                         struct arena *scratch, struct arena *arena, struct quadrature *rule)
{
    struct cubature cubature = {.frequencies = frequencies, .rules = {.arena = scratch}};
    TRY(cover(&cubature, window->polygon->rings, scratch));
    *rule = (struct quadrature){dpp_matrix_new(arena, cubature.count, 2),
                                NEW(arena, double, cubature.count)};
    TRY(arena->status);
    for (size_t q = 0; q < cubature.count; q++) {
        dpp_matrix_copy(matrix_over(cubature.nodes[q].place.at, 1, 2), rows_of(rule->nodes, q, 1));
        rule->weights[q] = cubature.nodes[q].weight;
    }
    return CDPP_OK;
}

double dpp_cubature_size(const cdpp_window *window, const double *frequencies)
{
    double cells = 1;
    for (size_t k = 0; k < 2; k++)
        cells *= fmax(frequencies[k] * window_side(window, k) / cell_cycles, 1);
    return fmin(plain_size(window->polygon->trapezoids, frequencies), DPP_KEPT_NODES * cells);
}
