#include "quadrature/set_covariance.h"

#include "quadrature/polygon_covariance.h"
#include "quadrature/quadrature.h"
#include "quadrature/sparse_covariance.h"

#include <math.h>

enum {
    POLAR_NODES = 24,
    RAYS = 1024,
    DOUBLINGS = 24
};

/* A polygon that fills less of its smallest rectangle is sparse. A triangle fills a half. */
static const double least_compact_fill = 0.4;

struct set_covariance {
    const cdpp_window *window;
    const struct polygon_covariance *table; /* of a compact polygon */
    const struct sparse_covariance *sparse; /* of any other */
    double nodes[POLAR_NODES], weights[POLAR_NODES];

    /* An estimate: the mean at `shortest`, and at each doubling of that. */
    double shortest, means[DOUBLINGS];
};

cdpp_status dpp_set_covariance_create(const cdpp_window *window, struct arena *arena,
                                      const struct set_covariance **covariance)
{
    struct set_covariance *made = NEW(arena, struct set_covariance, 1);
    if (!made)
        return arena->status;
    *covariance = made;
    made->window = window;
    if (window->dimension == 3)
        dpp_gauss_legendre(POLAR_NODES, made->nodes, made->weights);
    if (!window->polygon)
        return CDPP_OK;
    const double *sides = window->polygon->snug.sides;
    return window->volume / sides[0] / sides[1] < least_compact_fill
               ? dpp_sparse_covariance_create(window, arena, &made->sparse)
               : dpp_polygon_covariance_create(window->polygon, arena, &made->table);
}

/* The fraction of rays of that length whose ends stay inside. They are the same rays every time. */
static double fraction_inside(const cdpp_window *window, const double (*rays)[4], double length)
{
    double inside = 0;
    for (size_t i = 0; i < RAYS; i++)
        inside += dpp_window_holds(
            window, (double[]){rays[i][0] + length * rays[i][2], rays[i][1] + length * rays[i][3]});
    return inside / RAYS;
}

/* The mean falls at first as 1 - perimeter r / (pi area). The table starts where it has lost about
 * a sixth, which is enough rays to count. */
cdpp_status dpp_set_covariance_estimate(const cdpp_window *window, struct arena *arena,
                                        const struct set_covariance **covariance)
{
    if (!window->polygon)
        return dpp_set_covariance_create(window, arena, covariance);
    struct set_covariance *made = NEW(arena, struct set_covariance, 1);
    if (!made)
        return arena->status;
    *covariance = made;
    double rays[RAYS][4];
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < RAYS; i++) {
        dpp_window_draw(window, &rng, rays[i]);
        dpp_rng_direction(&rng, 2, rays[i] + 2);
    }
    made->window = window;
    made->shortest = window->volume / dpp_rings_perimeter(window->polygon->rings) / 2;
    for (int i = 0; i < DOUBLINGS && (i == 0 || made->means[i - 1] > 0); i++)
        made->means[i] =
            fraction_inside(window, (const double(*)[4])rays, ldexp(made->shortest, i));
    return CDPP_OK;
}

static double estimated_mean(const struct set_covariance *covariance, double distance)
{
    int doublings;
    double ratio = distance / covariance->shortest, mantissa = frexp(ratio, &doublings);
    if (ratio < 1)
        return 1 + ratio * (covariance->means[0] - 1);
    if (!(ratio < 1 << (DOUBLINGS - 1)))
        return 0;
    const double *ends = covariance->means + doublings - 1;
    return ends[0] + (2 * mantissa - 1) * (ends[1] - ends[0]);
}

double dpp_set_covariance_at(const struct set_covariance *covariance, const double *shift)
{
    if (covariance->table)
        return dpp_polygon_covariance_at(covariance->table, shift);
    if (covariance->sparse)
        return dpp_sparse_covariance_at(covariance->sparse, shift);
    double fraction = 1;
    for (size_t k = 0; k < covariance->window->dimension; k++)
        fraction *= greater(1 - fabs(shift[k]) / window_side(covariance->window, k), 0);
    return fraction;
}

/* The mean of (1 - u cos t) (1 - v sin t) over a quarter turn, where both factors are positive. */
static double rectangle_mean(const cdpp_window *box, double distance)
{
    double u = distance / window_side(box, 0), v = distance / window_side(box, 1);
    if (u < v) { /* so that a thin rectangle's few angles lie near 0, where they are resolved */
        double held = u;
        u = v;
        v = held;
    }
    /* t runs from the longer side: the factors are (1 - v cos t) and (1 - u sin t). */
    double from = v > 1 ? acos(1 / v) : 0, to = u > 1 ? asin(1 / u) : DPP_PI / 2;
    if (from >= to)
        return 0;
    double rise = sin(to) - sin(from), fall = 2 * sin((to + from) / 2) * sin((to - from) / 2);
    double integral = to - from - v * rise - u * fall + u * v * rise * (sin(to) + sin(from)) / 2;
    return greater(integral, 0) * 2 / DPP_PI;
}

/* Integrates over the latitude, in panels that end where the integrand has a kink. */
static double cuboid_mean(const struct set_covariance *covariance, double distance)
{
    const cdpp_window *box = covariance->window;
    double a = window_side(box, 0), b = window_side(box, 1), c = window_side(box, 2);
    double kinks[] = {hypot(a, b), fmax(a, b), fmin(a, b), 0};
    double top = asin(fmin(c / distance, 1)), sum = 0;
    for (size_t panel = 0; panel + 1 < COUNT_OF(kinks); panel++) {
        double from = acos(fmin(kinks[panel] / distance, 1));
        double half = (fmin(acos(fmin(kinks[panel + 1] / distance, 1)), top) - from) / 2;
        for (size_t i = 0; half > 0 && i < POLAR_NODES; i++) {
            double latitude = from + half * (1 + covariance->nodes[i]);
            sum += half * covariance->weights[i] * cos(latitude) *
                   (1 - distance * sin(latitude) / c) *
                   rectangle_mean(box, distance * cos(latitude));
        }
    }
    return sum;
}

double dpp_set_covariance_mean(const struct set_covariance *covariance, double distance)
{
    if (distance == 0)
        return 1;
    if (covariance->shortest > 0)
        return estimated_mean(covariance, distance);
    if (covariance->table)
        return dpp_polygon_covariance_mean(covariance->table, distance);
    if (covariance->sparse)
        return dpp_sparse_covariance_mean(covariance->sparse, distance);
    if (covariance->window->dimension == 1)
        return dpp_set_covariance_at(covariance, &distance);
    if (covariance->window->dimension == 2)
        return rectangle_mean(covariance->window, distance);
    return cuboid_mean(covariance, distance);
}
