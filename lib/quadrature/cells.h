/* Cutting a window along the borders of a grid, whose cells need not be equal. */
#ifndef DPP_QUADRATURE_CELLS_H
#define DPP_QUADRATURE_CELLS_H

#include "window/window.h"

/* Cells are numbered with the last axis running fastest. The outer ones take in all beyond them. */
struct cells {
    size_t dimension, sides[3];
    double *borders[3]; /* one more than the side, rising */
};

/* Part of a window, within one cell. A polygon's pieces are level lines that stand for strips, in
 * pairs placed by Gauss's rule. */
struct piece {
    size_t cell;
    double volume, middle[3];
    double length; /* of a polygon's line */
};

typedef void (*dpp_piece_visitor)(void *context, const struct piece *piece);

void dpp_cells_cut(const struct cells *cells, const cdpp_window *window, dpp_piece_visitor visit,
                   void *context);

/* The same with up to twice the pieces, which end where the border leaves a cell. Each cell's
 * volume is then exact. */
void dpp_cells_cut_exactly(const struct cells *cells, const cdpp_window *window,
                           dpp_piece_visitor visit, void *context);

/* Gives an axis that many equal cells, over the window's bounding box. */
cdpp_status dpp_cells_divide(const cdpp_window *window, size_t axis, size_t count,
                             struct arena *arena, struct cells *cells);

struct cell_box {
    double lower[3], sides[3], volume;
};

struct cell_box dpp_cell_box(const struct cells *cells, size_t cell);

size_t dpp_cell_holding(const struct cells *cells, const double *point);

static inline size_t cell_count(const struct cells *cells)
{
    size_t count = 1;
    for (size_t k = 0; k < cells->dimension; k++)
        count *= cells->sides[k];
    return count;
}

/* The index, along an axis, of the cells that hold x. */
static inline size_t index_along(const struct cells *cells, size_t axis, double x)
{
    return count_below(cells->borders[axis] + 1, cells->sides[axis] - 1, x);
}

#endif
