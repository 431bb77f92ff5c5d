#include "estimate/modes.h"

#include "linalg/factor.h"
#include "linalg/product.h"

#include <stdlib.h>
#include <string.h>

/* The strains are taken at every so many of the points, but at no fewer or more than these. Where a
 * corner has none, the search takes steps that are far too long there. */
enum {
    SAMPLE_STRIDE = 4,
    LEAST_SAMPLE = 400,
    MOST_SAMPLE = 2000
};

enum {
    HIGHEST_DEGREE = 24,  /* along one axis */
    CONFORMAL_DEGREES = 2 /* of a smooth map's modes without shear: z^2 and z^3 */
};

/* The knots resolve polynomials of up to this degree for each of their intervals. */
static const double degrees_per_interval = 0.7;

/* As a fraction of the map's radius. */
static const double difference_step = 1e-5;

/* Some free modes are all but sums of conformal ones. */
static const double dependence_ridge = 1e-10;

static double *add_mode(struct modes *modes, enum mode_group group, double degree)
{
    modes->groups[modes->count] = group;
    modes->degrees[modes->count] = degree;
    return row_of(modes->coefficients, modes->count++);
}

/* 1, t, and then the integrals of Legendre's polynomials, whose slopes are orthogonal on [-1, 1].
 * Beyond there each goes on along its tangent. */
static double lobatto(size_t degree, double t)
{
    if (degree < 2)
        return degree == 0 ? 1 : t;
    double inside = clamp(t, -1, 1), legendre[HIGHEST_DEGREE + 1] = {1, inside};
    for (size_t n = 2; n <= degree; n++)
        legendre[n] =
            ((double)(2 * n - 1) * inside * legendre[n - 1] - (double)(n - 1) * legendre[n - 2]) /
            (double)n;
    return (legendre[degree] - legendre[degree - 2]) / (double)(2 * degree - 1) +
           (t - inside) * legendre[degree - 1];
}

/* The velocities z^n and i z^n. */
static void add_conformal_modes(const struct map *map, size_t power, struct modes *modes)
{
    double *real = add_mode(modes, CONFORMAL_MODE, (double)power - 1) + map->shears;
    double *imaginary = add_mode(modes, CONFORMAL_MODE, (double)power - 1) + map->shears;
    for (size_t knot = 0; knot < flow_size(&map->flow) / 2; knot++) {
        double z[2];
        dpp_flow_knot(&map->flow, knot, z);
        double size = pow(hypot(z[0], z[1]), (double)power),
               angle = (double)power * atan2(z[1], z[0]);
        real[2 * knot] = imaginary[2 * knot + 1] = size * cos(angle);
        real[2 * knot + 1] = size * sin(angle);
        imaginary[2 * knot] = -size * sin(angle);
    }
}

/* A product of one polynomial along each axis. */
struct product {
    double degree; /* first, for compare_numbers */
    size_t along[2];
};

static int compare_products(const void *a, const void *b)
{
    const struct product *x = a, *y = b;
    int order = compare_numbers(a, b);
    return order ? order : (x->along[0] > y->along[0]) - (x->along[0] < y->along[0]);
}

/* Those that are not linear, in rising degree. A bend across a narrow side counts for more. */
static size_t list_products(const struct flow *flow, struct product *products)
{
    size_t highest[2] = {0}, count = 0;
    double longest = (double)max_size(flow_intervals(flow, 0), flow_intervals(flow, 1));
    for (size_t k = 0; k < flow->dimension; k++)
        highest[k] = (size_t)clamp(degrees_per_interval * (double)flow_intervals(flow, k), 1,
                                   HIGHEST_DEGREE);
    for (size_t i = 0; i < (highest[0] + 1) * (highest[1] + 1); i++) {
        struct product product = {-1, {i % (highest[0] + 1), i / (highest[0] + 1)}};
        for (size_t k = 0; k < 2; k++)
            if (product.along[k] > 0)
                product.degree +=
                    1 + (double)(product.along[k] - 1) * longest / (double)flow_intervals(flow, k);
        if (product.degree > 0)
            products[count++] = product;
    }
    qsort(products, count, sizeof *products, compare_products);
    return count;
}

static void add_free_modes(const struct map *map, struct modes *modes)
{
    const struct flow *flow = &map->flow;
    struct product products[DPP_MAX_KNOTS];
    size_t d = flow->dimension, count = list_products(flow, products);
    for (size_t i = 0; i < count * d && modes->count + d - i % d <= DPP_MAX_MODES; i++) {
        double *velocity = add_mode(modes, FREE_MODE, products[i / d].degree) + map->shears + i % d;
        for (size_t knot = 0; knot < flow_size(flow) / d; knot++) {
            double place[2], value = 1;
            dpp_flow_knot(flow, knot, place);
            for (size_t k = 0; k < d; k++)
                value *= lobatto(products[i / d].along[k],
                                 2 * place[k] / flow->spacing / (double)flow_intervals(flow, k));
            velocity[knot * d] = value;
        }
    }
}

static void list_modes(const struct map *map, struct modes *modes)
{
    for (size_t j = 0; j < map->shears; j++)
        add_mode(modes, SHEAR_MODE, 0)[j] = 1;
    for (size_t j = 0; j < 2 && map->bend == CONFORMAL_BEND; j++)
        add_mode(modes, CONFORMAL_MODE, 1)[j] = 1;
    for (size_t n = 0; n < CONFORMAL_DEGREES && map->flow.dimension == 2; n++)
        add_conformal_modes(map, 2 + n, modes);
    if (map->bend == FLOW_BEND)
        add_free_modes(map, modes);
}

/* Every so many of the points. Those are the measure in which the information is a mean. */
static struct matrix sample_points(struct patterns patterns, struct arena *arena)
{
    size_t total = dpp_patterns_total(patterns), d = patterns.items[0].window->dimension;
    size_t count = min_size(max_size(total / SAMPLE_STRIDE, LEAST_SAMPLE), MOST_SAMPLE);
    struct matrix sample = dpp_matrix_new(arena, min_size(total, count), 3);
    for (size_t i = 0, pattern = 0, first = 0; sample.data && i < sample.rows; i++) {
        size_t index = i * total / sample.rows;
        while (index >= first + patterns.items[pattern].count)
            first += patterns.items[pattern++].count;
        memcpy(row_of(sample, i), patterns.items[pattern].points + (index - first) * d,
               d * sizeof(double));
    }
    return sample;
}

/* Sets a column of `divergences`, and d^2 of `shears`, for one point. */
static void measure_strains(const struct map *map, const struct modes *modes, const double *point,
                            struct matrix divergences, struct matrix shears)
{
    double of_coefficients[DPP_MAX_MAP_SIZE][3][3];
    size_t d = map->dimension;
    dpp_map_strains(map, point, of_coefficients);
    double strains[DPP_MAX_MODES][3][3];
    dpp_multiply(1, modes->coefficients, PLAIN,
                 matrix_over(**of_coefficients, dpp_map_size(map), 9), PLAIN, 0,
                 matrix_over(**strains, modes->count, 9));
    for (size_t j = 0; j < modes->count; j++) {
        double(*e)[3] = strains[j], trace = *row_of(divergences, j) = e[0][0] + e[1][1] + e[2][2];
        for (size_t k = 0; k < d; k++)
            for (size_t l = 0; l < d; l++)
                row_of(shears, j)[k * d + l] =
                    (e[k][l] + e[l][k]) / 2 - (k == l ? trace / (double)d : 0);
    }
}

/* A divergence that is the same everywhere only changes the intensity, which the count fixes. */
static void centre_rows(struct matrix divergences)
{
    for (size_t j = 0; j < divergences.rows; j++) {
        double *row = row_of(divergences, j), mean = 0;
        for (size_t i = 0; i < divergences.columns; i++)
            mean += row[i] / (double)divergences.columns;
        for (size_t i = 0; i < divergences.columns; i++)
            row[i] -= mean;
    }
}

static void normalise(size_t dimension, struct matrix divergences, struct matrix shears,
                      struct modes *modes)
{
    double count = (double)divergences.columns, scales[DPP_MAX_MODES];
    centre_rows(divergences);
    for (size_t j = 0; j < modes->count; j++) {
        const double *row = row_of(divergences, j);
        double squares = dpp_dot(row, row, divergences.columns) / (double)dimension +
                         dpp_dot(row_of(shears, j), row_of(shears, j), shears.columns);
        /* A mode that the points hardly see must not be blown up. */
        double largest = 0;
        for (size_t i = 0; i < modes->coefficients.columns; i++)
            largest = greater(largest, fabs(row_of(modes->coefficients, j)[i]));
        scales[j] = 1 / greater(sqrt(squares / count), 0.1 * largest);
    }
    dpp_matrix_scale_rows(modes->coefficients, scales);
    dpp_matrix_scale_rows(divergences, scales);
    dpp_matrix_scale_rows(shears, scales);
    dpp_multiply_self(1 / count, divergences, PLAIN, 0, modes->divergences);
    dpp_multiply_self(1 / count, shears, PLAIN, 0, modes->shears);
}

static cdpp_status measure_modes(const struct map *map, struct arena *scratch, struct modes *modes)
{
    size_t entries = map->dimension * map->dimension;
    struct matrix sample = modes->sample;
    struct matrix divergences = dpp_matrix_new(scratch, modes->count, sample.rows);
    struct matrix shears = dpp_matrix_new(scratch, modes->count, sample.rows * entries);
    TRY(scratch->status);
    for (size_t i = 0; i < sample.rows; i++)
        measure_strains(map, modes, row_of(sample, i), columns_of(divergences, i, 1),
                        columns_of(shears, i * entries, entries));
    normalise(map->dimension, divergences, shears, modes);
    return CDPP_OK;
}

cdpp_status dpp_modes_create(const struct map *map, struct patterns patterns, struct arena *arena,
                             struct modes *modes)
{
    *modes =
        (struct modes){.coefficients = dpp_matrix_new(arena, DPP_MAX_MODES, dpp_map_size(map))};
    TRY(arena->status);
    list_modes(map, modes);
    modes->coefficients.rows = modes->count;
    modes->divergences = dpp_matrix_new(arena, modes->count, modes->count);
    modes->sample = sample_points(patterns, arena);
    modes->shears = dpp_matrix_new(arena, modes->count, modes->count);
    TRY(arena->status);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, measure_modes(map, &scratch, modes));
}

void dpp_modes_locate(const struct modes *modes, const struct map *map, double *amplitudes)
{
    double room[DPP_MAX_MODES * DPP_MAX_MODES];
    struct matrix root = matrix_over(room, modes->count, modes->count),
                  row = matrix_over(amplitudes, 1, modes->count);
    dpp_multiply_self(1, modes->coefficients, PLAIN, 0, root);
    for (size_t j = 0; j < modes->count; j++)
        row_of(root, j)[j] *= 1 + dependence_ridge;
    dpp_matrix_zero(row);
    if (!dpp_cholesky(root))
        return;
    dpp_multiply_vector(1, modes->coefficients, PLAIN, map->coefficients, 0, amplitudes);
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, row);
    dpp_triangular_solve(root, PLAIN, ON_RIGHT, row);
}

/* A change v of the map strains its image by E = dv/dy. In the plane the shear has two components,
 *
 *     (E_00 - E_11) / sqrt(2)    and    (E_01 + E_10) / sqrt(2),
 *
 * which are differences of v along the image's axes. Adds their gradients to two rows. */
static void follow_shear(const struct map *map, const double x[3], struct matrix gradients)
{
    static const double signs[2][2][2] = {{{1, 0}, {0, -1}}, {{0, 1}, {1, 0}}};
    double image[3], step = difference_step * map->radius;
    struct small derivative;
    dpp_map_apply(map, x, image, &derivative);
    struct small inverse = dpp_small_inverse(&derivative);
    for (size_t part = 0; part < 2; part++) {
        double opposed[3] = {0};
        for (size_t axis = 0; axis < 2; axis++) {
            double moved[3] = {0}, force[3] = {0};
            for (size_t k = 0; k < 2; k++) {
                moved[k] = x[k] + step * inverse.at[k][axis];
                opposed[k] -= force[k] = signs[part][axis][k] * M_SQRT1_2 / step;
            }
            dpp_map_gradient(map, moved, force, 0, row_of(gradients, part));
        }
        dpp_map_gradient(map, x, opposed, 0, row_of(gradients, part));
    }
}

static cdpp_status follow(const struct map *map, struct arena *scratch, struct modes *modes)
{
    size_t count = modes->sample.rows, shears = map->dimension == 2 ? 2 * count : 0;
    struct matrix gradients = dpp_matrix_new(scratch, count + shears, dpp_map_size(map));
    struct matrix strains = dpp_matrix_new(scratch, modes->count, count + shears);
    TRY(scratch->status);
    for (size_t i = 0; i < count; i++)
        dpp_map_gradient(map, row_of(modes->sample, i), (double[3]){0}, 1, row_of(gradients, i));
    for (size_t i = 0; i < shears; i += 2)
        follow_shear(map, row_of(modes->sample, i / 2), rows_of(gradients, count + i, 2));
    dpp_multiply(1, modes->coefficients, PLAIN, gradients, TRANSPOSED, 0, strains);
    centre_rows(columns_of(strains, 0, count));
    dpp_multiply_self(1 / (double)count, columns_of(strains, 0, count), PLAIN, 0,
                      modes->divergences);
    dpp_multiply_self(1 / (double)count, columns_of(strains, count, shears), PLAIN, 0,
                      modes->shears);
    return CDPP_OK;
}

cdpp_status dpp_modes_follow(struct modes *modes, const struct map *map)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, follow(map, &scratch, modes));
}
