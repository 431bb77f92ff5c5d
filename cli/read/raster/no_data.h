/* The values that mark a raster's cells as having none. */
#ifndef CLI_READ_RASTER_NO_DATA_H
#define CLI_READ_RASTER_NO_DATA_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MAX_MARKERS = 8
};

/* Those that the user has named, beside any that a file declares. */
struct no_data {
    double markers[MAX_MARKERS];
    size_t count;
};

/* Whether they are the same in single precision, in which cells are often kept while the marker is
 * written with other digits. */
bool is_marker(double value, double marker);

/* stored * scale + offset; NaN if the stored value, or the result, is one of the markers. */
double cell_value(double stored, double scale, double offset, const struct no_data *no_data);

#endif
