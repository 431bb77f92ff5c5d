/* The saved form of a window, which docs/format-window.md describes. */
#include "geometry/window.h"

enum shape {
    OBSERVED_BOX = 0,
    ESTIMATED_BOX = 1,
    POLYGON = 2
};

void dpp_window_write(const cdpp_window *window, struct writer *writer)
{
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

cdpp_status dpp_window_read(struct reader *reader, cdpp_window **window)
{
    *window = NULL;
    size_t shape = dpp_read_integer(reader, ESTIMATED_BOX);
    cdpp_status status = read_box(reader, shape == ESTIMATED_BOX, window);
    if (status == CDPP_OK || status == CDPP_ERROR_MEMORY)
        return status;
    return dpp_read_expect(reader, false, cdpp_last_error());
}
