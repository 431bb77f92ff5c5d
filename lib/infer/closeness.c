/* A distance is measured by v, the number of neighbours that a point expects within it. Pairs in a
 * ring just beyond the repulsion give the intensity that a typical point has about it,
 *
 *     rho = 2 (the pairs in the ring) / ((n - 1) (the ring's volume that stays in the window)),
 *
 * which takes in any smooth trend with no fit. Pairs within a scale w are weighted by 1 - v / w,
 * and set against what independent points would have at that intensity. */
#include "infer/closeness.h"

#include "kernel/spectrum.h"
#include "quadrature/shell.h"
#include "window/neighbours.h"

enum {
    LEAST_POINTS = 5,
    ROUNDS = 2 /* the ring is first placed by the mean intensity, and then by rho */
};

/* The best weight against a Gaussian DPP of strength mu is about exp(-v / mu), and mu is at most 1.
 * So these suit moderate and full repulsion. Finer ones hold too few pairs to add power. */
static const double scales[DPP_CLOSENESS_SCALES] = {1, 2};

/* Beyond the first, g is within 2% of 1 for the Gaussian and Bessel families. The second gives the
 * ring five times the weight of the widest scale, and keeps it small beside a trend. */
static const double ring_from = 2, ring_to = 7;

/* Pairs by v, at some intensity. */
struct ring_sums {
    const struct set_covariance *covariance;
    size_t dimension;
    double intensity;
    double close[DPP_CLOSENESS_SCALES], ring;
};

static double neighbours_within(const struct ring_sums *sums, double distance)
{
    return sums->intensity * unit_ball_volume(sums->dimension) *
           pow(distance, (double)sums->dimension);
}

static double radius_for(const struct ring_sums *sums, double neighbours)
{
    return dpp_ball_radius(sums->dimension, neighbours / sums->intensity);
}

static void add_pair(void *context, const struct near_pair *pair)
{
    struct ring_sums *sums = context;
    double v = neighbours_within(sums, pair->distance);
    sums->ring += v > ring_from;
    for (size_t s = 0; s < DPP_CLOSENESS_SCALES; s++)
        sums->close[s] += greater(1 - v / scales[s], 0);
}

struct taper {
    const struct ring_sums *sums;
    double scale; /* infinite for none */
};

static double kept_at(const void *context, double distance)
{
    const struct taper *taper = context;
    return (1 - neighbours_within(taper->sums, distance) / taper->scale) *
           dpp_set_covariance_mean(taper->sums->covariance, distance);
}

/* The tapered volume between two values of v that stays in the window. */
static double kept_volume(struct taper taper, double from, double to)
{
    return dpp_shell_integral(taper.sums->dimension, kept_at, &taper, radius_for(taper.sums, from),
                              radius_for(taper.sums, to));
}

cdpp_status dpp_measure_closeness(const struct pattern *pattern,
                                  const struct set_covariance *covariance,
                                  struct closeness *closeness)
{
    *closeness = (struct closeness){0};
    if (pattern->count < LEAST_POINTS)
        return CDPP_OK;
    struct ring_sums sums;
    size_t d = pattern->window->dimension;
    double n = (double)pattern->count, intensity = n / pattern->window->volume;
    for (size_t round = 0; round < ROUNDS; round++) {
        sums = (struct ring_sums){covariance, d, .intensity = intensity};
        TRY(dpp_walk_pairs(
            pattern->points, pattern->count, d,
            (struct pair_walk){radius_for(&sums, ring_to), add_pair, .context = &sums}));
        double ring = kept_volume((struct taper){&sums, INFINITY}, ring_from, ring_to);
        intensity = 2 * sums.ring / ((n - 1) * ring);
        if (!isnormal(intensity))
            return CDPP_OK;
    }
    for (size_t s = 0; s < DPP_CLOSENESS_SCALES; s++) {
        double volume = kept_volume((struct taper){&sums, scales[s]}, 0, scales[s]);
        closeness->ratios[s] = 2 * sums.close[s] / ((n - 1) * intensity * volume);
    }
    closeness->weight = n;
    return CDPP_OK;
}
