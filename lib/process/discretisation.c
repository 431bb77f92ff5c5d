#include "process/discretisation.h"

#include "support/numbers.h"

/* With no more than this above the cut, a score of 100 points is right to about 0.002... */
static const double negligible_level = 0.003;

/* ...and with this, to about 0.1, which moves a fit by far less than its sampling error. The test
 * tests/process/dense.c measures both. */
static const double fitting_level = 0.25;

/* Below this p s(0), coarse nodes add less than that error, at under half of the cost. */
static const double coarse_level = 0.9;

/* Since s integrates to at most 1 and does not increase, it is below 1 / v outside the ball of
 * volume v. A score cuts no lower than this ball, unless s has died away by then. */
static const double least_scoring_volume = 2.56;

/* Nodes that will drift with a map must resolve a quarter more than where p s is above this level.
 * They also follow the expected count, and so there are always those of this ball. */
static const double strong_level = 0.6, drift_margin = 1.25, least_drifting_volume = 0.36;

/* Where p jumps it couples the frequencies on either side of the cut. The error that this leaves in
 * a score is random, with a standard deviation of about
 *
 *     error_rate s(cut) sqrt(roughness),
 *
 * as tests/calibration/rasters.c measures it. A score aims at the second figure, and is called
 * exact up to the third. */
static const double error_rate = 0.025, wanted_error = 0.025, most_exact_error = 0.05;

struct discretisation dpp_discretisation_to_fit(const struct spectrum *spectrum)
{
    return (struct discretisation){
        .spectrum = *spectrum,
        .whole_points = 400,
        .most_order = spectrum->dimension == 3 ? 1100 : 950,
        .tile_points = 100,
        .most_points = 400,
        .most_level = fitting_level,
        .best_level = 1,
        .coarse_level = coarse_level,
        .for_fit = true,
        .top = dpp_ball_radius(spectrum->dimension, DPP_TOP_VOLUME),
    };
}

struct discretisation dpp_discretisation_to_search(const struct spectrum *spectrum)
{
    struct discretisation small = dpp_discretisation_to_fit(spectrum);
    small.tile_points = 36;
    small.most_order *= spectrum->dimension == 3 ? 1 : 0.5;
    small.coarse_level = INFINITY;
    small.whole_points = 2 * small.tile_points;
    small.most_points = 2.5 * small.tile_points;
    return small;
}

struct discretisation dpp_discretisation_to_score(const struct spectrum *spectrum)
{
    return (struct discretisation){
        .spectrum = *spectrum,
        .whole_points = 1500,
        .most_order = 4000,
        .tile_points = 400,
        .most_points = 1600,
        .best_level = negligible_level,
        .spare_order = 1200,
        .patchy_order = 5000,
        .top = dpp_spectrum_band_limit(spectrum, negligible_level / 30),
    };
}

struct discretisation dpp_discretisation_to_restrict(const struct spectrum *spectrum)
{
    struct discretisation large = dpp_discretisation_to_score(spectrum);
    large.most_level = fitting_level;
    large.spare_order = large.most_order / 2;
    return large;
}

struct discretisation dpp_discretisation_for_roughness(const struct discretisation *discretisation,
                                                       double peak, double roughness)
{
    struct discretisation finer = *discretisation;
    finer.best_level =
        fmax(finer.best_level, peak * wanted_error / (error_rate * sqrt(roughness) + 1e-9));
    finer.spare_order = finer.patchy_order;
    return finer;
}

bool dpp_resolves_roughness(const struct spectrum *spectrum, double cut, double roughness)
{
    double level = dpp_spectrum_density(spectrum, cut * (1 + 1e-9));
    return error_rate * level * sqrt(roughness) <= most_exact_error;
}

double dpp_best_cut(const struct discretisation *discretisation, double peak)
{
    return dpp_spectrum_band_limit(&discretisation->spectrum, discretisation->best_level / peak);
}

double dpp_least_cut(const struct discretisation *discretisation, double peak)
{
    const struct spectrum *spectrum = &discretisation->spectrum;
    bool faint = peak <= discretisation->faint_peak;
    double lowest = faint ? 0 : discretisation->lowest_cut;
    if (discretisation->drifts)
        lowest = fmax(fmax(lowest, dpp_ball_radius(spectrum->dimension,
                                                   least_drifting_volume * (faint ? peak : 1))),
                      drift_margin * dpp_spectrum_band_limit(spectrum, strong_level / peak));
    if (discretisation->most_level > 0)
        return fmax(lowest, dpp_spectrum_band_limit(spectrum, discretisation->most_level / peak));
    return fmin(dpp_best_cut(discretisation, peak),
                dpp_ball_radius(spectrum->dimension, least_scoring_volume * peak));
}
