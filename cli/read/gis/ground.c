#include "read/gis/ground.h"

#include "read/gis/gdal.h"

#include <stdio.h>

/* Above the 3% that the equal-area maps of a continent reach. Web Mercator passes it at 18 degrees
 * from the equator. */
static const double most_stretch = 1.05;

static const double degree = 0.017453292519943295; /* in radians */

/* EPSG's codes, on WGS 84. A zone's number is added to the first two. */
enum {
    UTM_NORTH = 32600,
    UTM_SOUTH = 32700,
    POLAR_ZONE = 61
};

static int zone_code(double longitude, double latitude)
{
    int zone = 1 + (int)((remainder(longitude, 360) + 180) / 6) % 60;
    return (latitude < 0 ? UTM_SOUTH : UTM_NORTH) +
           (latitude > 84 || latitude < -80 ? POLAR_ZONE : zone);
}

/* The haversine formula, from longitudes and latitudes in radians. Taking the Earth for a sphere
 * errs by under 1%. */
static double angle_between(const double one[2], const double other[2])
{
    double across = sin((other[0] - one[0]) / 2), up = sin((other[1] - one[1]) / 2);
    return 2 * asin(sqrt(up * up + cos(one[1]) * cos(other[1]) * across * across));
}

/* To radians on the system's own datum, which needs no search for a shift. */
static bool unproject(const struct system *system, double *places, size_t count)
{
    struct system globe = {.handle = gdal.OSRCloneGeogCS(system->handle), .geographic = true};
    if (!globe.handle)
        return false;
    gdal.OSRSetAxisMappingStrategy(globe.handle, OAMS_TRADITIONAL_GIS_ORDER);
    bool found = system->geographic || convert_points(system, &globe, places, 2, count) == count;
    for (size_t i = 0; i < 2 * count; i++)
        places[i] *= gdal.OSRGetAngularUnits(globe.handle, NULL);
    system_free(&globe);
    return found;
}

struct ground ground_of(const struct system *system, struct extent extent)
{
    double x = extent.lower[0] / 2 + extent.upper[0] / 2,
           y = extent.lower[1] / 2 + extent.upper[1] / 2;
    double places[] = {x, y, x + 1, y, x, y + 1};
    struct ground ground = {.stretch = 1};
    if (!unproject(system, places, 3) || !isfinite(places[0]))
        return ground;
    snprintf(ground.zone, sizeof ground.zone, "EPSG:%d",
             zone_code(places[0] / degree, places[1] / degree));
    for (size_t k = 1; !system->geographic && k <= 2; k++) {
        double metres =
            gdal.OSRGetSemiMajor(system->handle, NULL) * angle_between(places, places + 2 * k);
        double stretch = gdal.OSRGetLinearUnits(system->handle, NULL) / metres;
        if (isnormal(stretch) && fabs(log(stretch)) > fabs(log(ground.stretch)))
            ground.stretch = stretch;
    }
    return ground;
}

bool is_true_to_scale(struct ground ground)
{
    return fabs(log(ground.stretch)) <= log(most_stretch);
}
