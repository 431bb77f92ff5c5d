/* The one coordinate system of a run. It is that of --crs, into which files are converted; or else
 * that of the first file to state one, and a file in another is refused. A saved model does not
 * record its system, so converting unasked would leave later commands to guess it. For the main
 * thread only. */
#ifndef CLI_READ_SYSTEMS_H
#define CLI_READ_SYSTEMS_H

#include "read/degrees.h"
#include "read/points.h"
#include "read/raster/raster.h"

/* What a file says of its coordinates. */
struct claim {
    const char *file;
    long srid;       /* as in degrees.h */
    const char *wkt; /* or NULL */
    bool from_gis;   /* and not from text, which never needs GDAL by itself */
    bool typed;      /* on the command line, where coordinates are in the run's system */
    enum degree_naming naming;
};

/* `choice` is the value of --crs: a code, a file that states a system, or "none". */
bool choose_system(const char *choice);

/* `choice` is the value of --from-crs: the system of the files of points and windows that state
 * none. */
bool assume_system(const char *choice);
bool system_is_assumed(void);
void forget_systems(void);

/* Each brings what a file held into the run's system, or fails; and warns if that is in degrees. */
bool place_points(struct claim claim, struct points *points);
bool place_window(struct claim claim, cdpp_window **window);
bool place_raster(struct claim claim, const struct raster *raster);

#endif
