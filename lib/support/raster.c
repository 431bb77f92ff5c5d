#include "support/raster.h"

#include "support/check.h"
#include "support/numbers.h"

#include <float.h>
#include <string.h>

static const double most_cells = 1e8;

/* In cells. A file that rounds its cell size may stop this far short of the border that it means.
 */
static const double overhang = 0.05;

/* Gridded data and the middle nodes of a rule lie on borders between cells, where rounding must not
 * choose their side. So a point is nudged up by what a few changes of origin and unit may lose, as
 * a fraction of the largest coordinate, but never by a part of a cell that could matter. */
static const double rounding = 32 * DBL_EPSILON, largest_nudge = 1e-6;

static size_t cell_count(const cdpp_raster *raster)
{
    return raster->sizes[0] * raster->sizes[1] * raster->sizes[2];
}

static cdpp_status check_grid(size_t dimension, const double *lower, const double *upper,
                              const size_t *sizes)
{
    double count = 1;
    for (size_t k = 0; k < dimension; k++) {
        double step = (upper[k] - lower[k]) / (double)sizes[k];
        if (!(step > 0 && isnormal(step)))
            return FAIL(CDPP_ERROR_ARGUMENT,
                        "the raster has no extent on axis %zu: %zu cells from %.15g to %.15g",
                        k + 1, sizes[k], lower[k], upper[k]);
        count *= (double)sizes[k];
    }
    if (count > most_cells)
        return FAIL(CDPP_ERROR_LIMIT,
                    "the raster has %.3g cells, and the limit is %.0f: crop it, or coarsen it",
                    count, most_cells);
    return CDPP_OK;
}

/* A raster whose cells are still to be set. It may be left in `*raster` after a failure. */
static cdpp_status begin(size_t dimension, const double *lower, const double *upper,
                         const size_t *sizes, cdpp_raster **raster)
{
    cdpp_raster *made = *raster = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    atomic_init(&made->holders, 1);
    made->dimension = dimension;
    for (size_t k = 0; k < 3; k++)
        made->sizes[k] = k < dimension ? sizes[k] : 1;
    memcpy(made->lower, lower, dimension * sizeof *lower);
    memcpy(made->upper, upper, dimension * sizeof *upper);
    made->cells = NEW(&made->arena, double, cell_count(made));
    return made->arena.status;
}

static cdpp_status check_cells(cdpp_raster *raster)
{
    for (size_t i = 0; i < cell_count(raster); i++) {
        raster->has_holes |= isnan(raster->cells[i]) != 0;
        if (isinf(raster->cells[i]))
            return FAIL(CDPP_ERROR_ARGUMENT,
                        "cell %zu of the raster is infinite: use NaN where there is no value",
                        i + 1);
    }
    return CDPP_OK;
}

static cdpp_status finish(cdpp_raster **raster, cdpp_status status)
{
    if (status != CDPP_OK) {
        cdpp_raster_free(*raster);
        *raster = NULL;
    }
    return status;
}

cdpp_status cdpp_raster_create(size_t dimension, const double *lower, const double *upper,
                               const size_t *sizes, const double *cells, cdpp_raster **raster)
{
    REQUIRE_OUTPUT(raster);
    REQUIRE(lower);
    REQUIRE(upper);
    REQUIRE(sizes);
    REQUIRE(cells);
    if (dimension < 1 || dimension > 3)
        return FAIL(CDPP_ERROR_ARGUMENT, "the raster has %zu dimensions, and must have 1 to 3",
                    dimension);
    TRY(check_grid(dimension, lower, upper, sizes));
    TRY(finish(raster, begin(dimension, lower, upper, sizes, raster)));
    memcpy((*raster)->cells, cells, cell_count(*raster) * sizeof *cells);
    return finish(raster, check_cells(*raster));
}

cdpp_raster *dpp_raster_retain(const cdpp_raster *raster)
{
    cdpp_raster *shared = (cdpp_raster *)raster; /* only the count changes */
    atomic_fetch_add(&shared->holders, 1);
    return shared;
}

void cdpp_raster_free(cdpp_raster *raster)
{
    if (raster && atomic_fetch_sub(&raster->holders, 1) == 1)
        dpp_arena_free(&raster->arena);
}

size_t cdpp_raster_dimension(const cdpp_raster *raster)
{
    return raster ? raster->dimension : 0;
}

/* In cells from the lower end of axis k. */
static double place_along(const cdpp_raster *raster, size_t k, double coordinate)
{
    double lower = raster->lower[k], upper = raster->upper[k];
    double density = (double)raster->sizes[k] / (upper - lower);
    double nudge = rounding * greater(fabs(lower), fabs(upper)) * density;
    return (coordinate - lower) * density + lesser(nudge, largest_nudge);
}

bool dpp_raster_locate(const cdpp_raster *raster, const double *point, size_t index[3])
{
    bool inside = true;
    index[0] = index[1] = index[2] = 0;
    for (size_t k = 0; k < min_size(raster->dimension, 3); k++) {
        double size = (double)raster->sizes[k], place = place_along(raster, k, point[k]);
        inside &= place >= -overhang && place <= size + overhang;
        index[k] = place > 0 ? (size_t)lesser(place, size - 1) : 0;
    }
    return inside;
}

double dpp_raster_near(const cdpp_raster *raster, const size_t index[3])
{
    double value = raster_cell(raster, index);
    size_t least = isnan(value) ? SIZE_MAX : 0;
    for (size_t way = 0; way < 27 && least > 1; way++) {
        size_t other[3], moves = 0;
        bool exists = true;
        for (size_t k = 0, rest = way; k < 3; k++, rest /= 3) {
            other[k] = index[k] + rest % 3 - 1;
            moves += rest % 3 != 1;
            exists &= other[k] < raster->sizes[k];
        }
        if (exists && moves < least && !isnan(raster_cell(raster, other))) {
            value = raster_cell(raster, other);
            least = moves;
        }
    }
    return value;
}

cdpp_status cdpp_raster_evaluate(const cdpp_raster *raster, const double *points, size_t count,
                                 double *values)
{
    REQUIRE(raster);
    TRY(dpp_check_array("values", values, count, 1));
    TRY(dpp_check_finite("points", points, count, raster->dimension));
    for (size_t i = 0; i < count; i++) {
        size_t index[3];
        if (!dpp_raster_locate(raster, points + i * raster->dimension, index))
            return FAIL(CDPP_ERROR_OUTSIDE, "point %zu lies beyond the raster", i + 1);
        values[i] = raster_cell(raster, index);
    }
    return CDPP_OK;
}

void dpp_raster_write(const cdpp_raster *raster, struct writer *writer)
{
    dpp_write_doubles(writer, raster->lower, raster->dimension);
    dpp_write_doubles(writer, raster->upper, raster->dimension);
    for (size_t k = 0; k < raster->dimension; k++)
        dpp_write_integer(writer, raster->sizes[k]);
    dpp_write_doubles(writer, raster->cells, cell_count(raster));
}

cdpp_status dpp_raster_read(struct reader *reader, size_t dimension, cdpp_raster **raster)
{
    double lower[3], upper[3];
    size_t sizes[3], room = reader->remaining / sizeof(double);
    *raster = NULL;
    dpp_read_finite(reader, lower, dimension);
    dpp_read_finite(reader, upper, dimension);
    for (size_t k = 0; k < dimension; k++) {
        sizes[k] = dpp_read_integer(reader, room);
        room /= max_size(sizes[k], 1);
    }
    TRY(reader->status);
    TRY(dpp_read_expect(reader, check_grid(dimension, lower, upper, sizes) == CDPP_OK,
                        "a raster has no extent"));
    TRY(finish(raster, begin(dimension, lower, upper, sizes, raster)));
    for (size_t i = 0; i < cell_count(*raster); i++)
        (*raster)->cells[i] = dpp_read_double(reader);
    return finish(raster,
                  dpp_read_expect(reader, check_cells(*raster) == CDPP_OK, "a raster is infinite"));
}
