#include "quadrature/cells.h"

#include "window/polygon.h"

struct cutter {
    const struct cells *cells;
    dpp_piece_visitor visit;
    void *context;
};

/* An interval on its way to being cut up. Its latest part lies in the cells of that index. */
struct cut {
    size_t axis, index;
    double lower, upper, end;
};

static struct cut begin_cut(const struct cells *cells, size_t axis, double lower, double upper)
{
    return (struct cut){axis, index_along(cells, axis, lower) - 1, lower, lower, upper};
}

/* Moves on to the next part. False if there is none. */
static bool cut_next(const struct cells *cells, struct cut *cut)
{
    if (!(cut->upper < cut->end))
        return false;
    size_t border = ++cut->index + 1;
    cut->lower = cut->upper;
    cut->upper = border == cells->sides[cut->axis]
                     ? cut->end
                     : clamp(cells->borders[cut->axis][border], cut->lower, cut->end);
    return true;
}

static void cut_box(const struct cutter *cutter, const cdpp_window *box, size_t axis,
                    struct piece whole)
{
    if (axis == box->dimension || axis >= COUNT_OF(whole.middle)) {
        cutter->visit(cutter->context, &whole);
        return;
    }
    struct cut cut = begin_cut(cutter->cells, axis, box->lower[axis], box->upper[axis]);
    while (cut_next(cutter->cells, &cut)) {
        struct piece piece = whole;
        piece.cell = whole.cell * cutter->cells->sides[axis] + cut.index;
        piece.volume *= cut.upper - cut.lower;
        piece.middle[axis] = cut.lower / 2 + cut.upper / 2;
        cut_box(cutter, box, axis + 1, piece);
    }
}

/* The level line at that fraction of the way up a trapezoid, for a strip of that height. */
static void cut_line(const struct cutter *cutter, const struct trapezoid *trapezoid, size_t row,
                     double fraction, double height)
{
    struct cut cut = begin_cut(cutter->cells, 0, between(trapezoid->left, fraction),
                               between(trapezoid->right, fraction));
    while (cut_next(cutter->cells, &cut))
        cutter->visit(cutter->context, &(struct piece){cut.index * cutter->cells->sides[1] + row,
                                                       height * (cut.upper - cut.lower),
                                                       {cut.lower / 2 + cut.upper / 2,
                                                        between(trapezoid->y, fraction)},
                                                       cut.upper - cut.lower});
}

/* How many borders a slanting side crosses between two fractions of the way up. */
static size_t crossings(const struct cells *cells, const double side[2], double from, double to)
{
    size_t a = index_along(cells, 0, between(side, from)),
           b = index_along(cells, 0, between(side, to));
    return max_size(a, b) - min_size(a, b);
}

/* A row of cells takes a further pair of lines for each border that a side crosses in it. */
static void cut_trapezoid(const struct cutter *cutter, const struct trapezoid *trapezoid)
{
    const struct cells *cells = cutter->cells;
    double height = trapezoid->y[1] - trapezoid->y[0], gauss = 0.5 / sqrt(3);
    struct cut cut = begin_cut(cells, 1, trapezoid->y[0], trapezoid->y[1]);
    while (cut_next(cells, &cut)) {
        double from = (cut.lower - trapezoid->y[0]) / height,
               to = (cut.upper - trapezoid->y[0]) / height;
        size_t pairs = 1 + max_size(crossings(cells, trapezoid->left, from, to),
                                    crossings(cells, trapezoid->right, from, to));
        double step = (to - from) / (double)pairs;
        for (size_t i = 0; i < pairs; i++)
            for (int sign = -1; sign <= 1; sign += 2)
                cut_line(cutter, trapezoid, cut.index,
                         from + step * ((double)i + 0.5 + sign * gauss), height * step / 2);
    }
}

void dpp_cells_cut(const struct cells *cells, const cdpp_window *window, dpp_piece_visitor visit,
                   void *context)
{
    struct cutter cutter = {cells, visit, context};
    if (!window->polygon)
        cut_box(&cutter, window, 0, (struct piece){.volume = 1});
    for (size_t i = 0; window->polygon && i < window->polygon->trapezoids.count; i++)
        cut_trapezoid(&cutter, &window->polygon->trapezoids.items[i]);
}

cdpp_status dpp_cells_divide(const cdpp_window *window, size_t axis, size_t count,
                             struct arena *arena, struct cells *cells)
{
    cells->sides[axis] = count;
    double *borders = cells->borders[axis] = NEW(arena, double, count + 1);
    TRY(arena->status);
    for (size_t i = 0; i <= count; i++)
        borders[i] = window->lower[axis] + window_side(window, axis) * (double)i / (double)count;
    return CDPP_OK;
}

struct cell_box dpp_cell_box(const struct cells *cells, size_t cell)
{
    struct cell_box box = {.volume = 1};
    for (size_t k = min_size(cells->dimension, 3); k-- > 0; cell /= cells->sides[k]) {
        const double *ends = cells->borders[k] + cell % cells->sides[k];
        box.lower[k] = ends[0];
        box.volume *= box.sides[k] = ends[1] - ends[0];
    }
    return box;
}

size_t dpp_cell_holding(const struct cells *cells, const double *point)
{
    size_t cell = 0;
    for (size_t k = 0; k < cells->dimension; k++)
        cell = cell * cells->sides[k] + index_along(cells, k, point[k]);
    return cell;
}
