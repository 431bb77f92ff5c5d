#include "map/flow.h"

#include "support/numbers.h"

#include <string.h>

enum {
    MOST_KNOTS_ALONG = 64
};

/* How near a step may come to folding. */
static const double most_contraction = 0.95;

/* The four B-splines that meet a coordinate: how far along the coefficients each one's knot lies,
 * and their derivatives of order 0 to 2. */
struct basis {
    size_t offsets[4];
    double orders[3][4];
};

/* One step of the flow, as it was taken at a point. */
struct step {
    struct basis bases[2];
    double derivative[2][2];
    double second[2][2][2]; /* the velocity's second derivatives */
};

static void count_knots(const double *half_sides, struct flow *flow)
{
    for (size_t k = 0; k < flow->dimension; k++)
        flow->knots[k] =
            1 + DPP_MARGIN_KNOTS + (size_t)fmax(ceil(2 * half_sides[k] / flow->spacing - 1e-6), 1);
}

struct flow dpp_flow_over(size_t dimension, const double *half_sides)
{
    double longest = 2 * largest_of(half_sides, dimension);
    struct flow flow = {.dimension = dimension, .knots = {1, 1}};
    size_t intervals = MOST_KNOTS_ALONG - DPP_MARGIN_KNOTS;
    do {
        flow.spacing = longest / (double)--intervals;
        count_knots(half_sides, &flow);
    } while (flow.knots[0] * flow.knots[1] > DPP_MAX_KNOTS);
    return flow;
}

void dpp_flow_knot(const struct flow *flow, size_t knot, double place[2])
{
    for (size_t k = 0; k < 2; knot /= flow->knots[k++])
        place[k] =
            flow->spacing * ((double)(knot % flow->knots[k]) - (double)(flow->knots[k] - 1) / 2);
}

/* The coefficients of one component of v, at two knots that are neighbours along one axis. */
struct neighbouring {
    size_t from, to;
    double difference;
};

static void keep_steeper(const double *coefficients, size_t from, size_t to,
                         struct neighbouring *steepest)
{
    double difference = coefficients[to] - coefficients[from];
    if (fabs(difference) > fabs(steepest->difference))
        *steepest = (struct neighbouring){from, to, difference};
}

/* Each derivative of a spline is a weighted mean of differences of its coefficients, so their
 * largest sizes bound its Frobenius norm. */
double dpp_flow_gauge(const struct flow *flow, const double *coefficients, double *gradient)
{
    size_t d = flow->dimension, size = flow_size(flow), row = d * flow->knots[0];
    struct neighbouring steepest[4] = {{0}};
    double norm = 0, limit = most_contraction * DPP_FLOW_STEPS * flow->spacing;
    memset(gradient, 0, size * sizeof *gradient);
    for (size_t j = 0; j < size; j++) {
        if (!isfinite(coefficients[j]))
            return INFINITY;
        if (j % row >= d)
            keep_steeper(coefficients, j - d, j, &steepest[j % d]);
        if (j >= row)
            keep_steeper(coefficients, j - row, j, &steepest[2 + j % d]);
    }
    for (size_t i = 0; i < COUNT_OF(steepest); i++)
        norm = hypot(norm, steepest[i].difference);
    for (size_t i = 0; norm > 0 && i < COUNT_OF(steepest); i++) {
        gradient[steepest[i].to] += steepest[i].difference / norm / limit;
        gradient[steepest[i].from] -= steepest[i].difference / norm / limit;
    }
    return norm / limit;
}

/* On a line the second axis has one knot, and the splines there add up to 1. */
static inline void locate(const struct flow *flow, size_t axis, double coordinate,
                          struct basis *basis)
{
    int last = (int)flow->knots[axis] - 1;
    double h = 1 / flow->spacing,
           position = lesser(greater(coordinate * h + 0.5 * last, -2), last + 2);
    int cell = (int)(position + 2) - 2;
    double t = position - cell, s = 1 - t, sixth = 1.0 / 6;
    double orders[3][4] = {
        {sixth * s * s * s, sixth * (4 - 3 * t * t * (1 + s)), sixth * (4 - 3 * s * s * (1 + t)),
         sixth * t * t * t},
        {-h * s * s / 2, h * t * (3 * t - 4) / 2, h * s * (4 - 3 * s) / 2, h * t * t / 2},
        {h * h * s, h * h * (3 * t - 2), h * h * (3 * s - 2), h * h * t}};
    memcpy(basis->orders, orders, sizeof orders);
    size_t stride = flow->dimension * (axis ? flow->knots[0] : 1);
    for (int i = 0, knot = cell - 1; i < 4; i++, knot++)
        basis->offsets[i] = stride * (size_t)(knot < 0 ? 0 : knot > last ? last : knot);
}

static inline double combine(const double weights[4], const double values[4])
{
    return (weights[0] * values[0] + weights[1] * values[1]) +
           (weights[2] * values[2] + weights[3] * values[3]);
}

static inline void take_step(const struct flow *flow, const double *coefficients, double point[2],
                             struct step *step)
{
    const struct basis *x = &step->bases[0], *y = &step->bases[1];
    for (size_t k = 0; k < 2; k++)
        locate(flow, k, point[k], &step->bases[k]);
    memcpy(step->derivative, (double[2][2]){{1, 0}, {0, 1}}, sizeof step->derivative);
    for (size_t l = 0; l < flow->dimension; l++) {
        double rows[3][4]; /* each row of knots, combined along x for each order */
        for (size_t j = 0; j < 4; j++) {
            const double *row = coefficients + y->offsets[j] + l;
            double values[4] = {row[x->offsets[0]], row[x->offsets[1]], row[x->offsets[2]],
                                row[x->offsets[3]]};
            for (size_t order = 0; order < 3; order++)
                rows[order][j] = combine(x->orders[order], values);
        }
        point[l] += combine(y->orders[0], rows[0]) / DPP_FLOW_STEPS;
        step->derivative[l][0] += combine(y->orders[0], rows[1]) / DPP_FLOW_STEPS;
        step->derivative[l][1] += combine(y->orders[1], rows[0]) / DPP_FLOW_STEPS;
        step->second[l][0][0] = combine(y->orders[0], rows[2]);
        step->second[l][0][1] = step->second[l][1][0] = combine(y->orders[1], rows[1]);
        step->second[l][1][1] = combine(y->orders[2], rows[0]);
    }
}

void dpp_flow_apply(const struct flow *flow, const double *coefficients, double point[2],
                    double derivative[2][2])
{
    double product[2][2] = {{1, 0}, {0, 1}};
    for (int n = 0; n < DPP_FLOW_STEPS; n++) {
        struct step step;
        take_step(flow, coefficients, point, &step);
        for (size_t l = 0; l < 2; l++)
            for (size_t k = 0; k < 2; k++)
                derivative[l][k] =
                    step.derivative[l][0] * product[0][k] + step.derivative[l][1] * product[1][k];
        memcpy(product, derivative, sizeof product);
    }
}

/* A step with the derivative D adds log det D to log J, whose gradient with respect to D is D^-T.
 * Replaces `force`, which acts on the step's end, by that on its start. */
static void undo_step(const struct flow *flow, const struct step *step, double force[2],
                      double weight, double *gradient)
{
    const double(*d)[2] = step->derivative;
    const struct basis *bases = step->bases;
    double scale = weight / (d[0][0] * d[1][1] - d[0][1] * d[1][0]) / DPP_FLOW_STEPS;
    double stress[2][2] = {{scale * d[1][1], -scale * d[1][0]},
                           {-scale * d[0][1], scale * d[0][0]}};
    double before[2] = {0};
    for (size_t l = 0; l < flow->dimension; l++) {
        for (size_t j = 0; j < 4; j++) {
            double plain = force[l] / DPP_FLOW_STEPS * bases[1].orders[0][j] +
                           stress[l][1] * bases[1].orders[1][j];
            double sloped = stress[l][0] * bases[1].orders[0][j];
            for (size_t i = 0; i < 4; i++)
                gradient[bases[0].offsets[i] + bases[1].offsets[j] + l] +=
                    plain * bases[0].orders[0][i] + sloped * bases[0].orders[1][i];
        }
        for (size_t k = 0; k < 2; k++)
            before[k] += force[l] * d[l][k] + stress[l][0] * step->second[l][0][k] +
                         stress[l][1] * step->second[l][1][k];
    }
    memcpy(force, before, sizeof before);
}

void dpp_flow_gradient(const struct flow *flow, const double *coefficients, const double point[2],
                       const double force[2], double weight, double *gradient)
{
    struct step steps[DPP_FLOW_STEPS];
    double place[2] = {point[0], point[1]}, adjoint[2] = {force[0], force[1]};
    for (int n = 0; n < DPP_FLOW_STEPS; n++)
        take_step(flow, coefficients, place, &steps[n]);
    for (int n = DPP_FLOW_STEPS; n-- > 0;)
        undo_step(flow, &steps[n], adjoint, weight, gradient);
}

void dpp_flow_strains(const struct flow *flow, const double point[2], double (*strains)[3][3])
{
    struct basis bases[2];
    for (size_t k = 0; k < 2; k++)
        locate(flow, k, point[k], &bases[k]);
    for (size_t j = 0; j < 4; j++) {
        for (size_t i = 0; i < 4; i++) {
            for (size_t l = 0; l < flow->dimension; l++) {
                double *row = strains[bases[0].offsets[i] + bases[1].offsets[j] + l][l];
                row[0] += bases[0].orders[1][i] * bases[1].orders[0][j];
                row[1] += bases[0].orders[0][i] * bases[1].orders[1][j];
            }
        }
    }
}
