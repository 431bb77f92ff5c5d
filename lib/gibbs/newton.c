#include "gibbs/newton.h"

#include "linalg/product.h"
#include "optimise/nonnegative.h"

#include <string.h>

/* A step may move the law by so many nats a point, and phi(r) by 1 + phi(r) times the second. */
static const double trusted_divergence = 0.15, trusted_growth = 0.4;

static size_t last_variable(const struct stance *stance)
{
    return stance->even ? VIRIAL : VIRIAL + 1;
}

/* Gauss's elimination of the virials, the last first. Their own rows are left for going back. */
static void eliminate(const struct stance *stance, struct expansion *e)
{
    for (size_t v = last_variable(stance); v >= VIRIAL; v--) {
        e->curvature[v][v] = fmax(e->curvature[v][v], 1e-3); /* the count may not have changed */
        for (size_t i = 0; i < v; i++) {
            double factor = e->curvature[i][v] / e->curvature[v][v];
            e->gradient[i] -= factor * e->gradient[v];
            dpp_add_scaled(-factor, e->curvature[v], e->curvature[i], v);
        }
    }
}

static void reduce(const struct expansion *eliminated, struct paraboloid *quadratic)
{
    for (size_t i = 0; i < DPP_TERMS; i++) {
        memcpy(quadratic->hessian[i], eliminated->curvature[i], sizeof quadratic->hessian[i]);
        quadratic->pull[i] =
            eliminated->gradient[i] + dpp_dot(quadratic->hessian[i], eliminated->at, DPP_TERMS);
    }
}

static double trusted_change(const struct stance *stance, size_t ring)
{
    return 1 + trusted_growth * stance->law.potential.energies[ring];
}

/* The mean over the rings of the squared change in phi, over the change that is trusted. */
static void find_metric(const struct stance *stance, double metric[DPP_TERMS][DPP_TERMS])
{
    memset(metric, 0, DPP_TERMS * sizeof *metric);
    for (size_t ring = 0; ring < DPP_RINGS; ring++) {
        const double *terms = stance->terms[ring];
        double weight = 1 / square(trusted_change(stance, ring)) / DPP_RINGS;
        for (size_t i = 0; i < DPP_TERMS; i++)
            dpp_add_scaled(weight * terms[i], terms, metric[i], DPP_TERMS);
    }
}

/* Levenberg's step, with that much of the metric added to the curvature. */
static void find_step(const struct stance *stance, const struct expansion *eliminated,
                      double metric[DPP_TERMS][DPP_TERMS], double stiffness, double *step)
{
    struct expansion stiffer = *eliminated;
    struct paraboloid quadratic;
    for (size_t i = 0; i < DPP_TERMS; i++)
        dpp_add_scaled(stiffness, metric[i], stiffer.curvature[i], DPP_TERMS);
    reduce(&stiffer, &quadratic);
    memset(step, 0, SIZE * sizeof *step);
    dpp_minimise_nonnegative(matrix_over(*quadratic.hessian, DPP_TERMS, DPP_TERMS), quadratic.pull,
                             step);
    dpp_add_scaled(-1, eliminated->at, step, DPP_TERMS);
    for (size_t v = VIRIAL; v <= last_variable(stance); v++)
        step[v] = (eliminated->gradient[v] - dpp_dot(eliminated->curvature[v], step, v)) /
                  eliminated->curvature[v][v];
}

double dpp_divergence(const struct expansion *expansion, const double *step, size_t size)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += step[i] * dpp_dot(expansion->curvature[i], step, size) / 2;
    return sum;
}

static bool is_trusted(const struct stance *stance, const struct expansion *eliminated,
                       const double *step)
{
    for (size_t ring = 0; ring < DPP_RINGS; ring++)
        if (fabs(dpp_dot(stance->terms[ring], step, DPP_TERMS)) > trusted_change(stance, ring))
            return false;
    return dpp_divergence(eliminated, step, DPP_TERMS) <= trusted_divergence * stance->points;
}

void dpp_trusted_step(const struct stance *stance, const struct expansion *expansion, double *step)
{
    struct expansion eliminated = *expansion;
    double metric[DPP_TERMS][DPP_TERMS];
    eliminate(stance, &eliminated);
    find_metric(stance, metric);
    for (int power = 0; power < 40; power++) {
        find_step(stance, &eliminated, metric, ldexp(1, power), step);
        if (is_trusted(stance, &eliminated, step))
            break;
    }
    double ratio =
        dpp_divergence(expansion, step, SIZE) / (2 * trusted_divergence * stance->points);
    dpp_matrix_scale(matrix_over(step, 1, SIZE), 1 / sqrt(fmax(ratio, 1)));
}

void dpp_profile_virials(const struct stance *stance, struct expansion expansion,
                         struct paraboloid *quadratic)
{
    eliminate(stance, &expansion);
    reduce(&expansion, quadratic);
}
