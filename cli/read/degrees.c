#include "read/degrees.h"

#include "base/memory.h"
#include "read/table/names.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* One such word among others proves little, as in "long_axis". A pair of them does. */
enum degree_naming naming_of(const struct table *table, const size_t *axes, size_t dimension)
{
    bool named = false;
    int mentions[2] = {-1, -1};
    for (size_t axis = 0; axis < dimension; axis++) {
        const char *name = table_column_name(table, axes[axis]);
        named |= column_meaning(name).geographic;
        if (axis < 2)
            mentions[axis] = geographic_axis(name);
    }
    if (mentions[0] == 0 && mentions[1] == 1)
        return NAMED_LONGITUDE_LATITUDE;
    return named || (mentions[0] == 1 && mentions[1] == 0) ? NAMED_AS_DEGREES : NAMED_OTHERWISE;
}

long srid_named(const char *name)
{
    if (strstr(name, "CRS84") || strstr(name, "CRS:84") || strstr(name, "longlat"))
        return SRID_WGS84;
    if (strstr(name, "CRS83") || strstr(name, "CRS27"))
        return strstr(name, "CRS83") ? SRID_NAD83 : SRID_NAD27;
    const char *digits = name + strlen(name);
    while (digits > name && isdigit((unsigned char)digits[-1]))
        digits--;
    return digits > name && *digits && strchr(":/#", digits[-1]) ? strtol(digits, NULL, 10)
                                                                 : SRID_LOCAL;
}

/* EPSG numbers geographic systems from 4001 to 4999, with a few projected ones among them, and ESRI
 * from 104000. The list has the later datums of the US, Japan, Italy, Australia and Canada. */
static bool may_be_geographic(long srid)
{
    static const long later[] = {6318, 6319, 6668, 6697, 6706, 7843, 7844, 8252, 8255};
    for (size_t i = 0; i < COUNT_OF(later); i++)
        if (srid == later[i])
            return true;
    return srid / 1000 == 4 || srid / 1000 == 104;
}

/* A plot that is measured in metres starts near the origin, and degrees seldom do. */
static bool starts_at_origin(double lower, double upper)
{
    return lower >= -1 && lower <= fmax(1, (upper - lower) / 2);
}

static bool is_on_globe(struct extent extent)
{
    return extent.lower[0] >= -180 && extent.upper[0] <= 360 && extent.lower[1] >= -90 &&
           extent.upper[1] <= 90;
}

bool likely_degrees(long srid, struct extent extent)
{
    const double *lower = extent.lower, *upper = extent.upper;
    return srid == SRID_UNSTATED && is_on_globe(extent) && upper[0] <= 180 &&
           !(starts_at_origin(lower[0], upper[0]) && starts_at_origin(lower[1], upper[1]));
}

void warn_of_degrees(const char *name, long srid, struct extent extent)
{
    bool stated = srid == SRID_WGS84 || (is_on_globe(extent) && may_be_geographic(srid));
    if (stated || likely_degrees(srid, extent))
        warn_user("%s %s longitude and latitude, but distances assume projected coordinates: "
                  "%sproject the points and the window first, to UTM for example, as --crs does",
                  name, stated ? "has" : "may hold", stated ? "" : "if so, ");
}
