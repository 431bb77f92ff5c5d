/* The plain Nystrom formulas on a fine rule, with no split, no table and no symmetry. With the
 * square roots of the weights and of J p folded into K:
 *
 *     L_XX = K_XX + K_XQ (I - K_QQ)^-1 K_QX,   det(I + L) = 1 / det(I - K_QQ). */
#include "harness/maps.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "model/stationary/stationary.h"

struct dense {
    struct arena arena;
    struct process process;
    cdpp_window *window;
    cdpp_dataset *dataset;
    struct model *model;
    struct matrix nodes;
    double *node_scales;
    struct matrix kernel, factor; /* K_QQ, and the Cholesky factor of I - K_QQ */
};

/* In the plane, the dense rule could not follow a flow that is as rough as its knots. */
static inline void make_wavy(struct map *map)
{
    double place[2];
    for (size_t j = 0; j < flow_size(&map->flow); j++) {
        dpp_flow_knot(&map->flow, j / 2, place);
        map->coefficients[map->shears + j] = 0.1 * sin(3 * place[j % 2] + 2 * place[1 - j % 2] + 1);
    }
    ck_assert(dpp_map_set(map, map->coefficients));
}

static inline double *root_thinning(struct dense *dense, struct matrix points)
{
    double *p = NEW(&dense->arena, double, points.rows);
    ck_ok(dpp_process_place(&dense->process, points.data, points.rows, NULL, p));
    for (size_t i = 0; i < points.rows; i++)
        p[i] = sqrt(p[i]);
    return p;
}

static inline struct matrix images_of(struct dense *dense, struct matrix points)
{
    struct matrix images = dpp_matrix_clone(&dense->arena, points);
    ck_ok(dpp_process_place(&dense->process, points.data, points.rows, images.data,
                            NEW(&dense->arena, double, points.rows)));
    return images;
}

static inline struct matrix kernel_between(struct dense *dense, struct matrix x,
                                           const double *x_scales, struct matrix y,
                                           const double *y_scales)
{
    struct matrix k = dpp_matrix_new(&dense->arena, x.rows, y.rows);
    x = images_of(dense, x);
    y = images_of(dense, y);
    for (size_t i = 0; i < x.rows; i++)
        for (size_t j = 0; j < y.rows; j++)
            row_of(k, i)[j] =
                x_scales[i] * y_scales[j] *
                kernel_of(&dense->process,
                          sqrt(squared_distance(row_of(x, i), row_of(y, j), x.columns)));
    return k;
}

/* Factors I - K_QQ. */
static inline void factor_on(struct dense *dense, struct quadrature rule)
{
    dense->nodes = rule.nodes;
    dense->node_scales = root_thinning(dense, rule.nodes);
    for (size_t q = 0; q < rule.nodes.rows; q++)
        dense->node_scales[q] *= sqrt(rule.weights[q]);
    dense->kernel =
        kernel_between(dense, rule.nodes, dense->node_scales, rule.nodes, dense->node_scales);
    dense->factor = dpp_matrix_clone(&dense->arena, dense->kernel);
    dpp_matrix_scale(dense->factor, -1);
    dpp_matrix_add_diagonal(dense->factor, 1);
    ck_assert(dpp_cholesky(dense->factor));
}

static inline void tear_down(struct dense *dense)
{
    dpp_model_free(dense->model);
    cdpp_dataset_free(dense->dataset);
    cdpp_window_free(dense->window);
    dpp_arena_free(&dense->arena);
}

static inline struct matrix likelihood_kernel(struct dense *dense, struct matrix points)
{
    double *scales = root_thinning(dense, points);
    struct matrix l = kernel_between(dense, points, scales, points, scales);
    struct matrix cross = kernel_between(dense, points, scales, dense->nodes, dense->node_scales);
    dpp_triangular_solve(dense->factor, TRANSPOSED, ON_RIGHT, cross);
    dpp_multiply(1, cross, PLAIN, cross, TRANSPOSED, 1, l);
    return l;
}

static inline double background_mass(const struct dense *dense)
{
    return dense->process.background *
           dpp_dot(dense->node_scales, dense->node_scales, dense->nodes.rows);
}

static inline double dense_score(struct dense *dense, struct matrix points)
{
    struct matrix l = likelihood_kernel(dense, points);
    double *scales = root_thinning(dense, points);
    for (size_t i = 0; i < points.rows; i++)
        row_of(l, i)[i] += dense->process.background * square(scales[i]);
    ck_assert(dpp_cholesky(l));
    return dpp_cholesky_log_determinant(l) + dpp_cholesky_log_determinant(dense->factor) -
           background_mass(dense);
}
