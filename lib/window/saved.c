/* The saved form of a window, which docs/reference/format.md describes. */
#include "window/polygon.h"

enum shape {
    OBSERVED_BOX = 0,
    ESTIMATED_BOX = 1,
    POLYGON = 2
};

static void write_polygon(struct rings rings, struct writer *writer)
{
    dpp_write_integer(writer, POLYGON);
    dpp_write_integer(writer, rings.count);
    for (size_t ring = 0; ring < rings.count; ring++)
        dpp_write_integer(writer, rings.starts[ring + 1] - rings.starts[ring]);
    dpp_write_doubles(writer, (const double *)rings.vertices, 2 * rings_size(rings));
}

void dpp_window_write(const cdpp_window *window, struct writer *writer)
{
    if (window->polygon) {
        write_polygon(window->polygon->rings, writer);
        return;
    }
    dpp_write_integer(writer, window->estimated ? ESTIMATED_BOX : OBSERVED_BOX);
    dpp_write_integer(writer, window->dimension);
    dpp_write_doubles(writer, window->lower, window->dimension);
    dpp_write_doubles(writer, window->upper, window->dimension);
}

static cdpp_status read_box(struct reader *reader, bool estimated, cdpp_window **window)
{
    double lower[DPP_MAX_DIMENSION], upper[DPP_MAX_DIMENSION];
    size_t dimension = dpp_read_integer(reader, DPP_MAX_DIMENSION);
    dpp_read_finite(reader, lower, dimension);
    dpp_read_finite(reader, upper, dimension);
    TRY(reader->status);
    TRY(cdpp_window_create_box(dimension, lower, upper, window));
    (*window)->estimated = estimated;
    return CDPP_OK;
}

static cdpp_status read_polygon(struct reader *reader, struct arena *scratch, cdpp_window **window)
{
    size_t count = dpp_read_count(reader, sizeof(uint64_t)), total = 0;
    size_t *sizes = NEW(scratch, size_t, count);
    TRY(scratch->status);
    for (size_t ring = 0; ring < count; ring++)
        total += sizes[ring] = dpp_read_integer(reader, DPP_MAX_VERTICES - total);
    const double *vertices = dpp_read_array(reader, scratch, total, 2);
    TRY(reader->status);
    return dpp_polygon_create(vertices, sizes, count, true, window);
}

cdpp_status dpp_window_read(struct reader *reader, cdpp_window **window)
{
    *window = NULL;
    size_t shape = dpp_read_integer(reader, POLYGON);
    struct arena scratch = {0};
    cdpp_status status = shape == POLYGON
                             ? dpp_arena_finish(&scratch, read_polygon(reader, &scratch, window))
                             : read_box(reader, shape == ESTIMATED_BOX, window);
    if (status == CDPP_OK || status == CDPP_ERROR_MEMORY)
        return status;
    return dpp_read_expect(reader, false, cdpp_last_error());
}
