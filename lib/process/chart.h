/* Local coordinates on a window, in which the process has intensity 1 before its map and trend. The
 * map carries them to stationary coordinates, in which K is a function of distance. */
#ifndef DPP_PROCESS_CHART_H
#define DPP_PROCESS_CHART_H

#include "fredholm/nystrom.h"
#include "process/process.h"
#include "window/frame.h"

struct chart {
    const struct process *process;
    struct frame frame;
};

/* For the process at `relative` times its intensity. Under rasters the frame keeps their axes. */
struct chart dpp_chart(const struct process *process, const cdpp_window *window, double relative);

/* With neither a trend nor a map, regions of one shape are alike wherever they lie. */
static inline bool is_even(const struct process *process)
{
    return process->trend.kind == CDPP_TREND_NONE && !is_mapped(&process->map);
}

/* p, as a function of local coordinates. It borrows the chart. */
struct field dpp_chart_thinning(const struct chart *chart);

/* Carries a local point to stationary coordinates, and returns J. `chart` is a struct chart. */
double dpp_chart_carry(const void *chart, double point[3]);

/* Replaces a step in stationary coordinates by the local one that becomes it at that point, and
 * returns J there. */
double dpp_chart_pull_back(const struct chart *chart, const double point[3], double step[3]);

/* How closely a mosaic follows the rasters. */
enum grain {
    SURVEY_GRAIN, /* on the scale of the repulsion, to size the work */
    FIT_GRAIN,
    SCORE_GRAIN
};

/* p on a tile, where the trend has rasters. */
cdpp_status dpp_chart_mosaic(const struct chart *chart, const cdpp_window *tile, enum grain grain,
                             struct arena *arena, struct mosaic *mosaic);

/* What the trend and the map do to one tile, as seen at some test points, or in its rasters. */
struct distortion {
    double peak;         /* the largest p */
    struct warp warp;    /* which borrows the chart */
    double sides[3];     /* about those of the tile's image */
    double fill;         /* as for dpp_nystrom_order */
    double border_scale; /* the image's volume over its surface, over the same for the tile */
    double roughness;    /* of a patchy tile's mosaic */
    bool even;
    bool patchy; /* rasters make p vary on it */
    bool gentle; /* it is a patchy box, on which p at the nodes is close to p around them */
    size_t dimension;
};

cdpp_status dpp_chart_distortion(const struct chart *chart, const cdpp_window *tile,
                                 struct distortion *distortion);

/* The work for the tile at that cut, as dpp_nystrom_order measures it. */
static inline double order_at(const struct distortion *distortion, double cut)
{
    return dpp_nystrom_order(distortion->dimension, distortion->sides, distortion->fill,
                             !distortion->even, cut);
}

#endif
