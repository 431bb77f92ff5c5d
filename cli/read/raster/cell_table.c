/* A raster as a table: a row for each cell, in any order, with its centre and its value. A cell
 * that has no row has no value. */
#include "base/memory.h"
#include "base/number.h"
#include "read/raster/raster.h"
#include "read/table/columns.h"
#include "read/table/names.h"

#include <math.h>
#include <stdlib.h>

/* In cells: how far rounding may have moved a centre. */
static const double most_offset = 0.1;

/* Of an axis's range: centres that are closer than this are the same. */
static const double same_centre = 1e-7;

/* A table with more cells than this for each row holds scattered points. */
static const double most_cells_per_row = 100;

/* No option describes a raster's file. */
static const struct table_format unknown_format = {0};

static const char *const layouts[] = {"x,value", "x,y,value", "x,y,z,value"};

static bool is_taken(const struct columns *columns, size_t column)
{
    for (size_t k = 0; k < columns->dimension; k++)
        if (columns->axes[k] == column)
            return true;
    return false;
}

/* A column that is named for the axis: the last with a bare name, since R calls row numbers X. */
static size_t column_for_axis(const struct table *table, size_t axis)
{
    size_t found = NO_COLUMN;
    for (size_t column = table->width; column-- > 0;) {
        struct meaning meaning = column_meaning(table_column_name(table, column));
        bool beats_found =
            found == NO_COLUMN || !column_meaning(table_column_name(table, found)).bare;
        if (meaning.axis == (int)axis && beats_found)
            found = column;
    }
    return found;
}

/* The first columns that are not taken, without R's row names. Returns how many there are. */
static size_t free_columns(const struct table *table, const struct columns *columns,
                           size_t found[4])
{
    size_t count = 0;
    for (size_t column = 0; column < table->width; column++) {
        bool row_names = column == 0 && table->has_header && !*table_column_name(table, 0);
        if (!row_names && !is_taken(columns, column) && count++ < 4)
            found[count - 1] = column;
    }
    return count;
}

/* The axes come first in `columns`, and then the values. Names decide, or else the order. */
static bool find_columns(const struct table *table, const char *name, size_t dimension,
                         struct columns *columns)
{
    *columns = (struct columns){.wkt = NO_COLUMN};
    if (dimension < 1 || dimension > COUNT_OF(layouts))
        return fail("a covariate needs 1 to 3 dimensions, and the points have %zu", dimension);
    while (columns->dimension < dimension &&
           column_for_axis(table, columns->dimension) != NO_COLUMN) {
        columns->axes[columns->dimension] = column_for_axis(table, columns->dimension);
        columns->dimension++;
    }
    size_t rest[4] = {0}, count = free_columns(table, columns, rest),
           named = table_column_among(table, name);
    if (named == NO_COLUMN)
        named = table_column_among(table, "value|values");
    if (columns->dimension == dimension && named != NO_COLUMN) {
        columns->axes[columns->dimension++] = named;
        return true;
    }
    if ((columns->dimension != 0 && columns->dimension != dimension) ||
        columns->dimension + count != dimension + 1)
        return fail("%s is neither an ESRI ASCII grid nor a table of %s: %s %s", table->name,
                    layouts[dimension - 1],
                    table->has_header ? "its columns are" : "its first row is",
                    table_columns(table).text);
    for (size_t i = 0; i < count; i++)
        columns->axes[columns->dimension++] = rest[i];
    return true;
}

/* `numbers` gets one column after another. */
static bool read_columns(const struct table *table, const struct columns *columns, double *numbers)
{
    for (size_t k = 0; k < columns->dimension; k++)
        for (size_t row = 0; row < table->row_count; row++) {
            double *number = &numbers[k * table->row_count + row];
            *number = NAN;
            bool is_hole =
                k + 1 == columns->dimension && is_missing(table_cell(table, row, columns->axes[k]));
            if (!is_hole && !read_number(table, row, columns->axes[k], columns->decimal, number))
                return false;
        }
    return true;
}

/* How many steps lie between the first centre and the last. The median gap gives the step roughly,
 * and each gap is a whole number of steps. `sorted` is overwritten. */
static double count_steps(double *sorted, size_t count)
{
    double least = same_centre * (sorted[count - 1] - sorted[0]), steps = 0;
    size_t gaps = 0;
    for (size_t i = 1; i < count; i++)
        if (sorted[i] - sorted[i - 1] > least)
            sorted[gaps++] = sorted[i] - sorted[i - 1];
    qsort(sorted, gaps, sizeof *sorted, compare_numbers);
    for (size_t i = 0; i < gaps; i++)
        steps += round(sorted[i] / sorted[(gaps - 1) / 2]);
    return steps;
}

static bool place_axis(const struct table *table, const double *centres, size_t axis,
                       struct raster *raster)
{
    size_t count = table->row_count;
    double *sorted = allocate(count, sizeof *sorted);
    for (size_t i = 0; i < count; i++)
        sorted[i] = centres[i];
    qsort(sorted, count, sizeof *sorted, compare_numbers);
    double first = sorted[0], last = sorted[count - 1], steps = count_steps(sorted, count);
    free(sorted);
    if (!(steps >= 1 && isfinite(last - first)))
        return fail("%s needs at least two values of %c, to give the size of its cells",
                    table->name, "xyz"[axis]);
    raster->sizes[axis] = (size_t)steps + 1;
    raster->lower[axis] = first - (last - first) / steps / 2;
    raster->upper[axis] = last + (last - first) / steps / 2;
    return true;
}

static bool refuse_scatter(const struct table *table)
{
    return fail("%s does not lie on a regular grid: interpolate its values onto one", table->name);
}

static bool find_cell(const struct table *table, const double *numbers, size_t row,
                      const struct raster *raster, size_t *cell)
{
    *cell = 0;
    for (size_t k = raster->dimension; k-- > 0;) {
        double place = (numbers[k * table->row_count + row] - raster->lower[k]) /
                       (raster->upper[k] - raster->lower[k]) * (double)raster->sizes[k];
        if (!(fabs(place - floor(place) - 0.5) <= most_offset))
            return refuse_scatter(table);
        *cell = *cell * raster->sizes[k] + (size_t)place;
    }
    return true;
}

static bool fill_cells(const struct table *table, const double *numbers, struct raster *raster)
{
    double cells = 1;
    for (size_t k = 0; k < raster->dimension; k++)
        cells *= (double)raster->sizes[k];
    if (cells > most_cells_per_row * (double)table->row_count)
        return refuse_scatter(table);
    raster->cells = allocate((size_t)cells, sizeof *raster->cells);
    for (size_t cell = 0; cell < (size_t)cells; cell++)
        raster->cells[cell] = NAN;
    for (size_t row = 0, cell = 0; row < table->row_count; row++) {
        double value = numbers[raster->dimension * table->row_count + row];
        if (!find_cell(table, numbers, row, raster, &cell))
            return false;
        if (!isnan(raster->cells[cell]) && raster->cells[cell] != value)
            return fail_at(table, row, "an earlier row gives this cell another value");
        raster->cells[cell] = value;
    }
    return true;
}

bool raster_from_table(const struct table *table, const char *name, size_t dimension,
                       struct raster *raster)
{
    *raster = (struct raster){.dimension = dimension};
    struct columns columns;
    if (table->row_count == 0)
        return fail("%s has no cells", table->name);
    if (!find_columns(table, name, raster->dimension, &columns) ||
        !choose_decimal(table, &unknown_format, &columns))
        return false;
    double *numbers = allocate(columns.dimension * table->row_count, sizeof *numbers);
    bool read = read_columns(table, &columns, numbers);
    for (size_t k = 0; read && k < raster->dimension; k++)
        read = place_axis(table, numbers + k * table->row_count, k, raster);
    read = read && fill_cells(table, numbers, raster);
    free(numbers);
    return read;
}
