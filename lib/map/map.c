#include "map/map.h"

#include "map/conformal.h"

#include <string.h>

enum {
    NEWTON_STEPS = 100
};

/* The most that |S| may be. In the plane that is a ratio of about 20 between two spacings. */
static const double most_shear = 2.1;

/* A saved map may rest on its bound, and must be read on any machine. */
static const double gauge_rounding = 1e-12;

/* In cycles for each knot of a flow. With these a flow scores to 0.003 (the test process/dense).
 * Nodes cost little on a line, where a flow can be far steeper. */
static const double line_detail = 2, plane_detail = 0.6;

/* An orthonormal basis of the symmetric matrices of trace zero. The first two serve the plane. */
static const struct small shear_basis[DPP_MAX_SHEARS] = {
    {{{M_SQRT1_2, 0, 0}, {0, -M_SQRT1_2, 0}, {0, 0, 0}}},
    {{{0, M_SQRT1_2, 0}, {M_SQRT1_2, 0, 0}, {0, 0, 0}}},
    {{{0, 0, M_SQRT1_2}, {0, 0, 0}, {M_SQRT1_2, 0, 0}}},
    {{{0, 0, 0}, {0, 0, M_SQRT1_2}, {0, M_SQRT1_2, 0}}},
    {{{0.40824829046386302, 0, 0}, {0, 0.40824829046386302, 0}, {0, 0, -0.81649658092772603}}},
};

/* Sets what follows from the kind and the dimension. False if there is no such map. */
static bool choose_parts(cdpp_geometry kind, size_t d, struct map *map)
{
    *map = (struct map){.kind = kind, .dimension = d};
    if (kind == CDPP_GEOMETRY_LINEAR ? d < 2 || d > 3 : d > 2)
        return false;
    map->shears = kind == CDPP_GEOMETRY_CONFORMAL ? 0 : d * (d + 1) / 2 - 1;
    map->bend = kind == CDPP_GEOMETRY_LINEAR                ? NO_BEND
                : kind == CDPP_GEOMETRY_CONFORMAL && d == 2 ? CONFORMAL_BEND
                                                            : FLOW_BEND;
    return true;
}

/* The distance to the furthest corner. */
static double radius_about(const double *centre, const cdpp_window *window)
{
    double squares = 0;
    for (size_t k = 0; k < window->dimension && !window->polygon; k++)
        squares += square(fmax(window->upper[k] - centre[k], centre[k] - window->lower[k]));
    for (size_t ring = 0; ring < cdpp_window_ring_count(window); ring++)
        for (size_t i = 0; i < cdpp_window_ring_size(window, ring); i++)
            squares = greater(squares,
                              squared_distance(cdpp_window_ring(window, ring) + 2 * i, centre, 2));
    return sqrt(squares);
}

cdpp_status dpp_map_start(cdpp_geometry kind, struct patterns patterns, struct map *map)
{
    size_t d = patterns.items[0].window->dimension;
    if (!choose_parts(kind, d, map))
        return FAIL(
            CDPP_ERROR_UNSUPPORTED, "a %s geometry needs %s dimensions, and the points have %zu",
            cdpp_geometry_name(kind), kind == CDPP_GEOMETRY_LINEAR ? "2 or 3" : "1 or 2", d);
    double half_sides[3] = {0};
    for (size_t k = 0; k < d; k++) {
        double lower = INFINITY, upper = -INFINITY;
        for (size_t i = 0; i < patterns.count; i++) {
            lower = lesser(lower, patterns.items[i].window->lower[k]);
            upper = greater(upper, patterns.items[i].window->upper[k]);
        }
        map->centre[k] = lower / 2 + upper / 2;
        half_sides[k] = upper / 2 - lower / 2;
    }
    for (size_t i = 0; i < patterns.count; i++)
        map->radius = greater(map->radius, radius_about(map->centre, patterns.items[i].window));
    if (map->bend == FLOW_BEND)
        map->flow =
            dpp_flow_over(d, (double[]){half_sides[0] / map->radius, half_sides[1] / map->radius});
    dpp_map_set(map, (double[DPP_MAX_MAP_SIZE]){0});
    return CDPP_OK;
}

double dpp_map_detail(const struct map *map)
{
    if (map->bend != FLOW_BEND)
        return 0;
    return (map->dimension == 1 ? line_detail : plane_detail) / (map->flow.spacing * map->radius);
}

size_t dpp_map_size(const struct map *map)
{
    return map->shears + (map->bend == CONFORMAL_BEND ? 2 : flow_size(&map->flow));
}

/* The Euclidean norm in units of `limit`, and its gradient. */
static double norm_gauge(const double *x, size_t count, double limit, double *gradient)
{
    double norm = sqrt(squared_distance(x, (double[DPP_MAX_SHEARS]){0}, count));
    for (size_t j = 0; j < count; j++)
        gradient[j] = norm > 0 ? x[j] / norm / limit : 0;
    return isnan(norm) ? INFINITY : norm / limit;
}

/* The greater of the stretch's and the bend's. */
double dpp_map_gauge(const struct map *map, const double *coefficients, double *gradient)
{
    size_t shears = map->shears, bends = dpp_map_size(map) - shears;
    double stretch = norm_gauge(coefficients, shears, most_shear, gradient),
           bend = map->bend == FLOW_BEND
                      ? dpp_flow_gauge(&map->flow, coefficients + shears, gradient + shears)
                      : norm_gauge(coefficients + shears, bends, DPP_STEEPEST_CONFORMAL,
                                   gradient + shears);
    if (stretch > bend)
        memset(gradient + shears, 0, bends * sizeof *gradient);
    else
        memset(gradient, 0, shears * sizeof *gradient);
    return greater(stretch, bend);
}

bool dpp_map_set(struct map *map, const double *coefficients)
{
    double unused[DPP_MAX_MAP_SIZE];
    if (dpp_map_gauge(map, coefficients, unused) > 1 + gauge_rounding)
        return false;
    memmove(map->coefficients, coefficients, dpp_map_size(map) * sizeof *coefficients);
    struct small logarithm = {{{0}}};
    for (size_t j = 0; j < map->shears; j++)
        for (size_t i = 0; i < 9; i++)
            logarithm.at[i / 3][i % 3] += map->coefficients[j] * shear_basis[j].at[i / 3][i % 3];
    map->stretch = small_identity();
    for (size_t j = 0; j < map->shears; j++)
        map->stretch = dpp_small_exp(&logarithm, &shear_basis[j], &map->by_shear[j]);
    return true;
}

static void enter_ball(const struct map *map, const double x[3], double u[3])
{
    for (size_t k = 0; k < 3; k++)
        u[k] = (x[k] - map->centre[k]) / map->radius;
}

/* u becomes f(u). */
static struct small apply_bend(const struct map *map, double u[3])
{
    double d[2][2] = {{1, 0}, {0, 1}};
    if (map->bend == CONFORMAL_BEND)
        dpp_conformal_apply(map->coefficients, u, d);
    if (map->bend == FLOW_BEND)
        dpp_flow_apply(&map->flow, map->coefficients + map->shears, u, d);
    return (struct small){{{d[0][0], d[0][1], 0}, {d[1][0], d[1][1], 0}, {0, 0, 1}}};
}

double dpp_map_apply(const struct map *map, const double x[3], double y[3],
                     struct small *derivative)
{
    enter_ball(map, x, y);
    struct small bent = apply_bend(map, y);
    dpp_small_apply(&map->stretch, y, y);
    for (size_t k = 0; k < 3; k++)
        y[k] *= map->radius;
    if (derivative)
        *derivative = dpp_small_product(&map->stretch, &bent);
    return bent.at[0][0] * bent.at[1][1] - bent.at[0][1] * bent.at[1][0];
}

double dpp_map_point(const struct map *map, const double *point, double *image)
{
    double x[3] = {0}, y[3];
    memcpy(x, point, map->dimension * sizeof *x);
    double jacobian = dpp_map_apply(map, x, y, NULL);
    if (image)
        memcpy(image, y, map->dimension * sizeof *y);
    return jacobian;
}

/* Sets `step` to Newton's towards f(u) = target, and returns the squared distance from that. */
static double aim_at(const struct map *map, const double u[3], const double target[3],
                     double step[3])
{
    memcpy(step, u, 3 * sizeof *step);
    struct small derivative = apply_bend(map, step), inverse = dpp_small_inverse(&derivative);
    double distance = squared_distance(step, target, 3);
    for (size_t k = 0; k < 3; k++)
        step[k] = target[k] - step[k];
    dpp_small_apply(&inverse, step, step);
    return distance;
}

/* Damped Newton. It converges from anywhere, since f is one-to-one and its derivative regular. */
void dpp_map_invert(const struct map *map, const double y[3], double x[3])
{
    struct small inverse = dpp_small_inverse(&map->stretch);
    double target[3] = {y[0] / map->radius, y[1] / map->radius, y[2] / map->radius}, u[3], step[3];
    dpp_small_apply(&inverse, target, target);
    memcpy(u, target, sizeof u);
    double distance = aim_at(map, u, target, step), length = 1;
    double rounding = 1e-29 * (1 + squared_distance(target, (double[3]){0}, 3));
    for (int n = 0; n < NEWTON_STEPS && distance > rounding; n++) {
        double trial[3], next_step[3];
        for (size_t k = 0; k < 3; k++)
            trial[k] = u[k] + length * step[k];
        double next = aim_at(map, trial, target, next_step);
        bool nearer = next < (1 - length / 2) * distance;
        length = nearer ? lesser(2 * length, 1) : length / 2;
        if (nearer) {
            memcpy(u, trial, sizeof u);
            memcpy(step, next_step, sizeof step);
            distance = next;
        }
    }
    for (size_t k = 0; k < 3; k++)
        x[k] = map->centre[k] + map->radius * u[k];
}

void dpp_map_gradient(const struct map *map, const double x[3], const double force[3],
                      double weight, double *gradient)
{
    double u[3],
        pulled[3] = {force[0] * map->radius, force[1] * map->radius, force[2] * map->radius};
    enter_ball(map, x, u);
    double bent[3] = {u[0], u[1], u[2]};
    if (map->shears > 0)
        apply_bend(map, bent);
    for (size_t j = 0; j < map->shears; j++) {
        double moved[3];
        dpp_small_apply(&map->by_shear[j], bent, moved);
        gradient[j] += pulled[0] * moved[0] + pulled[1] * moved[1] + pulled[2] * moved[2];
    }
    dpp_small_apply(&map->stretch, pulled, pulled); /* A is its own transpose */
    if (map->bend == CONFORMAL_BEND)
        dpp_conformal_gradient(map->coefficients, u, pulled, weight, gradient);
    if (map->bend == FLOW_BEND)
        dpp_flow_gradient(&map->flow, map->coefficients + map->shears, u, pulled, weight,
                          gradient + map->shears);
}

void dpp_map_strains(const struct map *map, const double x[3], double (*strains)[3][3])
{
    double u[3];
    enter_ball(map, x, u);
    memset(strains, 0, dpp_map_size(map) * sizeof *strains);
    for (size_t j = 0; j < map->shears; j++)
        memcpy(strains[j], shear_basis[j].at, sizeof *strains);
    if (map->bend == FLOW_BEND)
        dpp_flow_strains(&map->flow, u, strains + map->shears);
    if (map->bend == CONFORMAL_BEND) { /* the derivative is 1 + c z */
        memcpy(strains[0], (double[3][3]){{u[0], -u[1]}, {u[1], u[0]}}, sizeof *strains);
        memcpy(strains[1], (double[3][3]){{-u[1], -u[0]}, {u[0], -u[1]}}, sizeof *strains);
    }
}

void dpp_map_write(const struct map *map, struct writer *writer)
{
    dpp_write_integer(writer, map->kind);
    dpp_write_doubles(writer, map->centre, map->dimension);
    dpp_write_double(writer, map->radius);
    for (size_t k = 0; k < map->flow.dimension; k++)
        dpp_write_integer(writer, map->flow.knots[k]);
    if (map->bend == FLOW_BEND)
        dpp_write_double(writer, map->flow.spacing);
    dpp_write_doubles(writer, map->coefficients, dpp_map_size(map));
}

static cdpp_status read_flow(struct reader *reader, size_t dimension, struct flow *flow)
{
    *flow = (struct flow){.dimension = dimension, .knots = {1, 1}};
    for (size_t k = 0; k < dimension; k++)
        flow->knots[k] = dpp_read_integer(reader, DPP_MAX_KNOTS);
    dpp_read_finite(reader, &flow->spacing, 1);
    size_t knots = flow->knots[0] * flow->knots[1];
    return dpp_read_expect(
        reader, knots > 0 && knots <= DPP_MAX_KNOTS && flow->spacing > 1e-3 && flow->spacing < 10,
        "its map's knots are wrong");
}

cdpp_status dpp_map_read(struct reader *reader, size_t dimension, struct map *map)
{
    cdpp_geometry kind = (cdpp_geometry)dpp_read_integer(reader, CDPP_GEOMETRY_SMOOTH);
    TRY(dpp_read_expect(reader, kind > CDPP_GEOMETRY_NONE && choose_parts(kind, dimension, map),
                        "it names no geometry"));
    dpp_read_finite(reader, map->centre, dimension);
    dpp_read_finite(reader, &map->radius, 1);
    if (map->bend == FLOW_BEND)
        TRY(read_flow(reader, dimension, &map->flow));
    dpp_read_finite(reader, map->coefficients, dpp_map_size(map));
    return dpp_read_expect(
        reader, map->radius > 0 && isnormal(map->radius) && dpp_map_set(map, map->coefficients),
        "its map is not one-to-one");
}
