/* Choosing the nodes of a Nystrom discretisation. */
#include "fredholm/nystrom.h"

#include "fredholm/mass.h"
#include "fredholm/skeleton.h"
#include "linalg/factor.h"

#include <math.h>
#include <string.h>

/* P holds 1 / p, which must stay finite and fairly well scaled. */
static const double least_thinning = 1e-9;

/* With no node, the integrals of p take a rule for so many cycles across the window. */
static const double bare_cycles = 3;

/* A polygon's rule is for this multiple of the cut. A product of two kernels reaches twice the cut,
 * but has little power there. */
static const double polygon_frequency = 1.7, coarse_polygon_frequency = 1.15;

/* A window on its way to being discretised. */
struct domain {
    const cdpp_window *window;
    struct field thinning;
    const struct warp *warp;
    double cuts[3]; /* along each axis of the window */
    bool coarse;
};

/* Moves the node, and returns J there. */
static double carry(const struct warp *warp, double *node, size_t dimension)
{
    double point[3] = {0};
    memcpy(point, node, dimension * sizeof *node);
    double jacobian = warp->apply(warp->owner, point);
    memcpy(node, point, dimension * sizeof *node);
    return jacobian;
}

/* Carries the nodes, multiplies the weights by J p, and integrates the powers of p. */
static cdpp_status weigh(const struct domain *domain, struct quadrature rule, struct arena *scratch,
                         struct nystrom *nystrom)
{
    double *p;
    TRY(field_at(domain->thinning, rule.nodes, scratch, &p));
    for (size_t q = 0; q < rule.nodes.rows; q++) {
        rule.weights[q] *= fmax(p[q], least_thinning);
        if (domain->warp)
            rule.weights[q] *= carry(domain->warp, row_of(rule.nodes, q), rule.nodes.columns);
        double mass = (double)nystrom->blocks * rule.weights[q];
        nystrom->integrals.p += mass;
        nystrom->integrals.p2 += mass * p[q];
        nystrom->integrals.p3 += mass * square(p[q]);
    }
    return CDPP_OK;
}

static void place_node(struct nystrom *nystrom, size_t index, const double *point, size_t dimension)
{
    for (size_t k = 0; k < dimension; k++)
        nystrom->nodes.axes[k][index] = point[k] - nystrom->centre[k];
}

/* A product of two kernels has twice the cut's frequency. The count is even, for reflection. */
static double axis_count(double side, double cut)
{
    double cycles = side * cut;
    return 2 * ceil((2.1 * cycles + 2.2 * cbrt(cycles) + 1) / 2);
}

static double coarse_axis_count(double side, double cut, size_t blocks)
{
    double cycles = side * cut, count = ceil(2 * cycles + cbrt(cycles) + 0.5);
    return blocks > 1 ? 2 * ceil(count / 2) : count;
}

static size_t count_along(const struct domain *domain, size_t axis, size_t blocks)
{
    double side = window_side(domain->window, axis), cut = domain->cuts[axis];
    return (size_t)(domain->coarse ? coarse_axis_count(side, cut, blocks) : axis_count(side, cut));
}

/* Gauss-Legendre nodes crowd the ends, and so need pi / 2 times the nodes of an even grid for a
 * wave. Kosloff and Tal-Ezer's map, asin(a x) / asin(a), spreads them out again; its singularity
 * costs an error of about exp(-2 count acosh(1 / a)). */
static double spreading(size_t count)
{
    return 1 / cosh(6 / (double)count);
}

static void axis_rule(size_t count, double side, double *nodes, double *weights)
{
    double a = spreading(count), stretch = side / 2 / asin(a), sum = 0;
    dpp_gauss_legendre(count, nodes, weights);
    for (size_t i = 0; i < count; i++) {
        sum += weights[i] /= sqrt(1 - square(a * nodes[i]));
        nodes[i] = stretch * asin(a * nodes[i]);
    }
    dpp_matrix_scale(matrix_over(weights, 1, count), side / sum);
}

static cdpp_status tensor_rule(const struct domain *domain, size_t blocks, struct arena *scratch,
                               struct quadrature *rule)
{
    const cdpp_window *box = domain->window;
    size_t counts[3], skipped[3], total = 1;
    double *nodes[3], *weights[3];
    for (size_t k = 0; k < box->dimension; k++) {
        size_t count = count_along(domain, k, blocks);
        nodes[k] = NEW(scratch, double, count);
        weights[k] = NEW(scratch, double, count);
        TRY(scratch->status);
        axis_rule(count, window_side(box, k), nodes[k], weights[k]);
        skipped[k] = blocks > 1 ? count / 2 : 0;
        total *= counts[k] = count - skipped[k];
    }
    *rule = (struct quadrature){dpp_matrix_new(scratch, total, box->dimension),
                                NEW(scratch, double, total)};
    TRY(scratch->status);
    for (size_t q = 0; q < total; q++) {
        rule->weights[q] = 1;
        for (size_t k = 0, rest = q; k < box->dimension; rest /= counts[k++]) {
            size_t i = skipped[k] + rest % counts[k];
            row_of(rule->nodes, q)[k] = (box->lower[k] + box->upper[k]) / 2 + nodes[k][i];
            rule->weights[q] *= weights[k][i];
        }
    }
    return CDPP_OK;
}

static cdpp_status take_rule(struct quadrature rule, struct arena *arena, struct nystrom *nystrom)
{
    nystrom->nodes = dpp_cloud_new(arena, rule.nodes.rows);
    nystrom->inverse_weights = NEW(arena, double, rule.nodes.rows);
    TRY(arena->status);
    for (size_t q = 0; q < rule.nodes.rows; q++) {
        place_node(nystrom, q, row_of(rule.nodes, q), rule.nodes.columns);
        nystrom->inverse_weights[q] = 1 / rule.weights[q];
        nystrom->log_determinant -= (double)nystrom->blocks * log(rule.weights[q]);
    }
    return CDPP_OK;
}

static cdpp_status make_rule(const struct domain *domain, double cut, size_t blocks,
                             struct arena *scratch, struct quadrature *rule)
{
    if (cut > 0 && !domain->window->polygon)
        return tensor_rule(domain, blocks, scratch, rule);
    double frequencies[3], multiple = domain->coarse ? coarse_polygon_frequency : polygon_frequency;
    for (size_t k = 0; k < domain->window->dimension; k++)
        frequencies[k] =
            cut > 0 ? multiple * domain->cuts[k] : bare_cycles / window_side(domain->window, k);
    return dpp_quadrature_gauss(domain->window, frequencies, scratch, rule);
}

static cdpp_status discretise(const struct domain *domain, double cut, const struct job *job,
                              struct arena *scratch, struct arena *arena, struct nystrom *nystrom)
{
    const cdpp_window *window = domain->window;
    struct quadrature rule;
    if (cut > 0 && !window->polygon && !domain->thinning.evaluate && !domain->warp)
        nystrom->blocks = (size_t)1 << window->dimension;
    TRY(make_rule(domain, cut, nystrom->blocks, scratch, &rule));
    TRY(weigh(domain, rule, scratch, nystrom));
    if (cut == 0)
        rule.nodes.rows = 0;
    else if (window->polygon || (domain->warp && domain->warp->uneven))
        return dpp_skeleton(rule, cut, domain->coarse, job, scratch, arena, nystrom);
    return take_rule(rule, arena, nystrom);
}

/* A mosaic's cells are small enough for J to be taken at their middles. */
static struct powers integrate_mosaic(const struct mosaic *mosaic, const struct warp *warp)
{
    if (!warp)
        return dpp_mosaic_total(mosaic);
    struct powers total = {0};
    for (size_t c = 0; c < cell_count(&mosaic->cells); c++) {
        struct cell_box box = dpp_cell_box(&mosaic->cells, c);
        for (size_t k = 0; k < 3; k++)
            box.lower[k] += box.sides[k] / 2;
        if (mosaic->volumes[c] > 0)
            add_powers(warp->apply(warp->owner, box.lower), mosaic->powers[c], &total);
    }
    return total;
}

/* The cells are taken back through the map of axis_rule, to where the nodes are Gauss's. */
static cdpp_status find_mass(const struct domain *domain, const struct mosaic *mosaic,
                             struct arena *scratch, struct matrix mass)
{
    const cdpp_window *box = domain->window;
    struct cells cells = mosaic->cells;
    size_t counts[3] = {0};
    double *means = NEW(scratch, double, cell_count(&cells));
    for (size_t k = 0; k < min_size(box->dimension, 3); k++) {
        double *borders = cells.borders[k] = NEW(scratch, double, cells.sides[k] + 1);
        TRY(scratch->status);
        double a = spreading(counts[k] = count_along(domain, k, 1));
        for (size_t i = 0; i <= cells.sides[k]; i++) {
            double fraction = (mosaic->cells.borders[k][i] - box->lower[k]) / window_side(box, k);
            borders[i] = sin(asin(a) * (2 * fraction - 1)) / a;
        }
    }
    TRY(scratch->status);
    for (size_t c = 0; c < cell_count(&cells); c++)
        means[c] = dpp_mosaic_mean(mosaic, c);
    return dpp_mass_matrix(counts, &cells, means, scratch, mass);
}

/* P = D^-1/2 M^-1 D^-1/2, where M is the mass matrix and D holds the weights times J. For a
 * constant p on a box that is the plain rule. */
static cdpp_status discretise_mosaic(const struct domain *domain, const struct mosaic *mosaic,
                                     double cut, const struct job *job, struct arena *scratch,
                                     struct arena *arena, struct nystrom *nystrom)
{
    struct quadrature rule = {0};
    if (cut > 0)
        TRY(tensor_rule(domain, 1, scratch, &rule));
    TRY(weigh(domain, rule, scratch, nystrom));
    TRY(take_rule(rule, arena, nystrom));
    nystrom->integrals = integrate_mosaic(mosaic, domain->warp);
    if (cut == 0)
        return CDPP_OK;

    size_t order = rule.nodes.rows;
    struct matrix precision = nystrom->precision = dpp_matrix_new(arena, order, order);
    TRY(arena->status);
    TRY(find_mass(domain, mosaic, scratch, precision));
    dpp_matrix_add_diagonal(precision, least_thinning);
    if (!dpp_cholesky(precision))
        return FAIL(CDPP_ERROR_NUMERIC, "the trend is too steep for its %zu nodes", order);
    nystrom->log_determinant -= dpp_cholesky_log_determinant(precision);
    TRY(dpp_job_poll(job));
    dpp_cholesky_invert(precision);
    TRY(dpp_job_poll(job));
    for (size_t q = 0; q < order; q++)
        rule.weights[q] = 1 / sqrt(rule.weights[q]);
    dpp_matrix_scale_rows(precision, rule.weights);
    dpp_matrix_scale_columns(precision, rule.weights);
    nystrom->inverse_weights = NULL;
    return CDPP_OK;
}

cdpp_status dpp_nystrom_create_as(const struct nystrom_request *request, const struct job *job,
                                  struct arena *arena, struct nystrom *nystrom)
{
    const cdpp_window *window = request->window;
    const struct warp *warp = request->warp;
    const struct mosaic *mosaic = request->mosaic;
    struct domain domain = {window, mosaic ? (struct field){0} : request->thinning, warp,
                            .coarse = request->coarse};
    *nystrom = (struct nystrom){.blocks = 1};
    for (size_t k = 0; k < window->dimension; k++) {
        nystrom->centre[k] = warp ? 0 : (window->lower[k] + window->upper[k]) / 2;
        domain.cuts[k] = warp ? hypot(request->cut * warp->stretch[k], warp->detail) : request->cut;
    }
    struct arena scratch = {0};
    return dpp_arena_finish(
        &scratch,
        mosaic ? discretise_mosaic(&domain, mosaic, request->cut, job, &scratch, arena, nystrom)
               : discretise(&domain, request->cut, job, &scratch, arena, nystrom));
}

cdpp_status dpp_nystrom_create(const cdpp_window *window, struct field thinning, double cut,
                               const struct job *job, struct arena *arena, struct nystrom *nystrom)
{
    struct nystrom_request request = {window, thinning, .cut = cut};
    return dpp_nystrom_create_as(&request, job, arena, nystrom);
}

double dpp_nystrom_order(size_t dimension, const double *sides, double fill, bool thinned,
                         double cut)
{
    if (cut == 0)
        return 0;
    /* A skeleton needs the area times the band's, and a fringe along the border. */
    if (fill > 0)
        return fill * sides[0] * sides[1] * DPP_PI * square(cut) +
               10 * (sides[0] + sides[1]) * cut + 1;
    double order = 1;
    for (size_t k = 0; k < dimension; k++)
        order *= axis_count(sides[k], cut) * (thinned ? 1 : cbrt(2) / 2);
    return order;
}
