#include "quadrature/cells.h"

#include "window/polygon.h"

struct cutter {
    const struct cells *cells;
    dpp_piece_visitor visit;
    void *context;
    void (*cut_row)(const struct cutter *cutter, const struct trapezoid *trapezoid, size_t row,
                    double from, double to);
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

/* Gauss's two lines, for the strip of that height above that fraction of the way up. */
static void cut_strip(const struct cutter *cutter, const struct trapezoid *trapezoid, size_t row,
                      double from, double step)
{
    double height = trapezoid->y[1] - trapezoid->y[0], gauss = 0.5 / sqrt(3);
    for (int sign = -1; sign <= 1; sign += 2)
        cut_line(cutter, trapezoid, row, from + step * (0.5 + sign * gauss), height * step / 2);
}

/* A row of cells takes a further strip for each border that a side crosses in it. */
static void cut_row_evenly(const struct cutter *cutter, const struct trapezoid *trapezoid,
                           size_t row, double from, double to)
{
    size_t strips = 1 + max_size(crossings(cutter->cells, trapezoid->left, from, to),
                                 crossings(cutter->cells, trapezoid->right, from, to));
    double step = (to - from) / (double)strips;
    for (size_t i = 0; i < strips; i++)
        cut_strip(cutter, trapezoid, row, from + step * (double)i, step);
}

/* The first fraction of the way up, between two, at which a side crosses a border. Rounding may
 * misplace the side by a cell. */
static double next_crossing(const struct cells *cells, const double side[2], double from, double to)
{
    size_t cell = index_along(cells, 0, between(side, from));
    size_t end = side[0] == side[1] ? 0 : min_size(cell + 3, cells->sides[0]);
    for (size_t border = max_size(cell, 2) - 1; border < end; border++) {
        double fraction = (cells->borders[0][border] - side[0]) / (side[1] - side[0]);
        to = fraction > from ? lesser(to, fraction) : to;
    }
    return to;
}

static void cut_row_exactly(const struct cutter *cutter, const struct trapezoid *trapezoid,
                            size_t row, double from, double to)
{
    while (from < to) {
        double next = lesser(next_crossing(cutter->cells, trapezoid->left, from, to),
                             next_crossing(cutter->cells, trapezoid->right, from, to));
        cut_strip(cutter, trapezoid, row, from, next - from);
        from = next;
    }
}

static void cut_trapezoid(const struct cutter *cutter, const struct trapezoid *trapezoid)
{
    double height = trapezoid->y[1] - trapezoid->y[0];
    struct cut cut = begin_cut(cutter->cells, 1, trapezoid->y[0], trapezoid->y[1]);
    while (cut_next(cutter->cells, &cut))
        cutter->cut_row(cutter, trapezoid, cut.index, (cut.lower - trapezoid->y[0]) / height,
                        (cut.upper - trapezoid->y[0]) / height);
}

static void cut_window(struct cutter cutter, const cdpp_window *window)
{
    if (!window->polygon)
        cut_box(&cutter, window, 0, (struct piece){.volume = 1});
    for (size_t i = 0; window->polygon && i < window->polygon->trapezoids.count; i++)
        cut_trapezoid(&cutter, &window->polygon->trapezoids.items[i]);
}

void dpp_cells_cut(const struct cells *cells, const cdpp_window *window, dpp_piece_visitor visit,
                   void *context)
{
    cut_window((struct cutter){cells, visit, context, cut_row_evenly}, window);
}

void dpp_cells_cut_exactly(const struct cells *cells, const cdpp_window *window,
                           dpp_piece_visitor visit, void *context)
{
    cut_window((struct cutter){cells, visit, context, cut_row_exactly}, window);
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
