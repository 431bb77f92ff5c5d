#include "model/stationary/effort.h"

#include "support/numbers.h"

#include <math.h>

/* In local units s integrates to at most 1 and does not increase, so outside the ball of volume v
 * it is below 1 / v. A mixture has a ball of just this volume. */
static const double least_cut_volume = 2.56;

/* With no more than this above the cut, a score of 100 points is right to about 0.002. */
static const double negligible_level = 0.003;

double dpp_ball_radius(size_t dimension, double volume)
{
    return pow(volume / unit_ball_volume(dimension), 1 / (double)dimension);
}

struct effort dpp_effort_to_fit(size_t dimension)
{
    double cut = dpp_ball_radius(dimension, least_cut_volume);
    return (struct effort){
        .whole_points = 400,
        .whole_order = dimension == 3 ? 1400 : 3200,
        .tile_points = 100,
        .least_cut = cut,
        .best_cut = cut,
        .top = dpp_ball_radius(dimension, 40),
    };
}

struct effort dpp_effort_to_score(const struct spectrum *spectrum)
{
    size_t dimension = spectrum->dimension;
    double best =
        fmax(dpp_spectrum_reach(spectrum, negligible_level), dpp_ball_radius(dimension, 0.1));
    return (struct effort){
        .whole_points = 1500,
        .whole_order = 4000,
        .tile_points = 400,
        .least_cut = fmin(best, dpp_ball_radius(dimension, least_cut_volume)),
        .best_cut = best,
        .spare_order = 1200,
        .top = dpp_spectrum_reach(spectrum, negligible_level / 30),
    };
}
