#include "read/raster/no_data.h"

#include <float.h>
#include <math.h>

/* The least float is written with as few digits as -3.4e38, and no measurement comes near it. */
static const double vast = 1e30, vast_tolerance = 1e-2;

bool is_marker(double value, double marker)
{
    double size = fabs(marker);
    return isfinite(marker) &&
           fabs(value - marker) <= size * (size > vast ? vast_tolerance : FLT_EPSILON);
}

double cell_value(double stored, double scale, double offset, const struct no_data *no_data)
{
    double value = stored * scale + offset;
    for (size_t i = 0; i < no_data->count; i++)
        if (is_marker(stored, no_data->markers[i]) || is_marker(value, no_data->markers[i]))
            return NAN;
    return value;
}
