/* A trend that is linear in a few terms, by maximum likelihood. */
#include "linalg/factor.h"
#include "linalg/product.h"
#include "trend/layers.h"
#include "trend/newton.h"
#include "trend/sandwich.h"

enum {
    MAX_TERMS = DPP_MAX_COVARIATES,

    /* Nothing shrinks these coefficients, and on fewer points each they can run off so far that new
     * patterns lose hundreds of nats. */
    POINTS_PER_COEFFICIENT = 5
};

/* Keeps the optimum finite when terms are collinear, or the points lie on a line. Where rasters are
 * nearly collinear, as a height and its square are, the ridge falls with what tells them apart, or
 * it would shrink that away. */
static const double most_ridge = 1e-6;

/* A node with more of the intensity than this shows a peak too narrow for the nodes to follow. */
static const double max_node_fraction = 0.2;

/* Under the prior, the log intensity has one of these standard deviations over the windows: from a
 * slope that is barely worth fitting to one that empties most of them. */
static const double prior_sizes[] = {0.125, 0.25, 0.5, 1, 2, 4};

/* The terms at every window's nodes, standardised, and measured from their mean over the points.
 * With the intensity profiled out, minus the log-likelihood per point is then, but for a constant,
 *
 *     f(b) = log sum_q w_q exp(o_q + b . z_q),   which is convex,
 *
 * or the mean of that over the strata, weighted by their points. o is the sum of the terms that are
 * offsets, whose own z is zero. */
struct design_matrix {
    const struct regression_problem *problem;
    struct quadrature *rules; /* of each group */
    size_t *starts;           /* of each group's nodes, and then their end */
    struct matrix terms, deviations;
    double *weights, *offsets;
    double centre[MAX_TERMS], spread[MAX_TERMS], ridge;
    double *fractions; /* each node's fraction of its stratum's sum, at the last b */
};

static cdpp_status place_nodes(const struct trend *trend, struct design_matrix *design)
{
    const struct regression_problem *problem = design->problem;
    struct arena *scratch = problem->scratch;
    size_t groups = problem->regressor->groups.count;
    struct quadrature *rules = design->rules = NEW(scratch, struct quadrature, groups);
    size_t *starts = design->starts = NEW(scratch, size_t, groups + 1);
    TRY(scratch->status);
    for (size_t g = 0; g < groups; g++) {
        TRY(dpp_problem_rule(problem, trend, g, &rules[g]));
        starts[g + 1] = starts[g] + rules[g].nodes.rows;
    }
    design->terms = dpp_matrix_new(scratch, starts[groups], dpp_trend_size(trend));
    design->deviations = dpp_matrix_new(scratch, starts[groups], dpp_trend_size(trend));
    design->weights = NEW(scratch, double, starts[groups]);
    design->offsets = NEW(scratch, double, starts[groups]);
    design->fractions = NEW(scratch, double, starts[groups]);
    TRY(scratch->status);
    for (size_t g = 0; g < groups; g++) {
        TRY(dpp_trend_terms(trend, rules[g].nodes.data,
                            rows_of(design->terms, starts[g], rules[g].nodes.rows)));
        dpp_add_scaled(problem->replicates[g], rules[g].weights, design->weights + starts[g],
                       rules[g].nodes.rows);
    }
    return CDPP_OK;
}

static cdpp_status find_centre(const struct trend *trend, struct design_matrix *design)
{
    const struct regression_problem *problem = design->problem;
    struct patterns patterns = problem->regressor->patterns;
    struct matrix room =
        dpp_matrix_new(problem->scratch, dpp_patterns_largest(patterns), dpp_trend_size(trend));
    TRY(problem->scratch->status);
    for (const struct pattern *p = patterns.items; p < patterns.items + patterns.count; p++) {
        if (p->count > 0)
            TRY(dpp_trend_terms(trend, p->points, rows_of(room, 0, p->count)));
        for (size_t i = 0; i < p->count; i++)
            for (size_t j = 0; j < room.columns; j++)
                design->centre[j] += row_of(room, i)[j] / problem->points;
    }
    return CDPP_OK;
}

static void find_spread(struct design_matrix *design)
{
    for (size_t j = 0; j < design->terms.columns; j++) {
        double centre = design->centre[j], spread = 0;
        for (size_t q = 0; q < design->terms.rows; q++)
            spread = greater(spread, fabs(row_of(design->terms, q)[j] - centre));
        /* A constant gets no coefficient. */
        design->spread[j] = spread <= 1e-10 * fabs(centre) ? INFINITY : spread;
    }
}

static void set_offsets_apart(const struct covariates *covariates, struct design_matrix *design)
{
    for (size_t j = 0; j < design->terms.columns; j++) {
        if (!is_offset(covariates, j))
            continue;
        for (size_t q = 0; q < design->terms.rows; q++)
            design->offsets[q] += row_of(design->terms, q)[j] - design->centre[j];
        design->spread[j] = INFINITY;
    }
}

static void standardise(const struct design_matrix *design, struct matrix terms)
{
    for (size_t q = 0; q < terms.rows; q++)
        for (size_t j = 0; j < terms.columns; j++)
            row_of(terms, q)[j] = (row_of(terms, q)[j] - design->centre[j]) / design->spread[j];
}

static double objective(void *context, const double *b)
{
    const struct design_matrix *design = context;
    const struct regression_problem *problem = design->problem;
    double *fractions = design->fractions, value = 0;
    dpp_multiply_vector(1, design->terms, PLAIN, b, 0, fractions);
    dpp_add_scaled(1, design->offsets, fractions, design->terms.rows);
    for (const struct stratum *s = problem->strata; s < problem->strata + problem->stratum_count;
         s++) {
        size_t first = design->starts[s->first], end = design->starts[s->first + s->count];
        double peak = largest_of(fractions + first, end - first), sum = 0;
        for (size_t q = first; q < end; q++)
            sum += fractions[q] = design->weights[q] * exp(fractions[q] - peak);
        for (size_t q = first; q < end; q++)
            fractions[q] /= sum;
        value += s->points / problem->points * (peak + log(sum));
    }
    return value;
}

/* The gradient is the mean of z under the fractions, and the Hessian its covariance. */
static void derivatives(void *context, double *gradient, struct matrix hessian)
{
    const struct design_matrix *design = context;
    const struct regression_problem *problem = design->problem;
    size_t size = hessian.rows;
    dpp_matrix_zero(matrix_over(gradient, 1, size));
    dpp_matrix_zero(hessian);
    for (const struct stratum *s = problem->strata; s < problem->strata + problem->stratum_count;
         s++) {
        size_t first = design->starts[s->first],
               count = design->starts[s->first + s->count] - first;
        struct matrix terms = rows_of(design->terms, first, count);
        double mean[MAX_TERMS] = {0};
        dpp_multiply_vector(1, terms, TRANSPOSED, design->fractions + first, 0, mean);
        for (size_t q = 0; q < count; q++) {
            double root = sqrt(design->fractions[first + q]);
            for (size_t j = 0; j < size; j++)
                row_of(design->deviations, q)[j] = root * (row_of(terms, q)[j] - mean[j]);
        }
        dpp_add_scaled(s->points / problem->points, mean, gradient, size);
        dpp_multiply_self(s->points / problem->points, rows_of(design->deviations, 0, count),
                          TRANSPOSED, 1, hessian);
    }
}

/* Covariates may be rough, and have no value beside the window, so a cell takes means over the
 * nodes in it: of the intensity, for its `shape`, and of the terms weighted by that. The rule has
 * several nodes to a cell. */
static cdpp_status average_over_cells(const struct design_matrix *design,
                                      const struct lattice *lattice, const double *b,
                                      struct matrix terms, double *shape)
{
    struct arena *scratch = design->problem->scratch;
    size_t nodes = design->terms.rows;
    double *logs = COPY(scratch, double, design->offsets, nodes);
    double *volumes = NEW(scratch, double, terms.rows);
    TRY(scratch->status);
    dpp_multiply_vector(1, design->terms, PLAIN, b, 1, logs);
    double peak = largest_of(logs, nodes);
    for (size_t g = 0, next = 0; g < design->problem->regressor->groups.count; g++) {
        struct quadrature rule = design->rules[g];
        for (size_t q = 0; q < rule.nodes.rows; q++, next++) {
            size_t c = dpp_cell_holding(&lattice->cells, row_of(rule.nodes, q));
            double mass = rule.weights[q] * exp(logs[next] - peak);
            volumes[c] += rule.weights[q];
            shape[c] += mass;
            for (size_t j = 0; j < terms.columns; j++)
                row_of(terms, c)[j] += mass * row_of(design->terms, next)[j];
        }
    }
    for (size_t c = 0; c < terms.rows; c++) {
        dpp_matrix_scale(rows_of(terms, c, 1), isnormal(shape[c]) ? 1 / shape[c] : 0);
        shape[c] = volumes[c] > 0 ? shape[c] / volumes[c] : 0;
    }
    return CDPP_OK;
}

static cdpp_status take_at_centroids(const struct design_matrix *design, const struct trend *trend,
                                     const struct lattice *lattice, const double *b,
                                     struct matrix terms, double *shape)
{
    TRY(dpp_trend_terms(trend, lattice->centroids.data, terms));
    standardise(design, terms);
    dpp_multiply_vector(1, terms, PLAIN, b, 1, shape);
    double peak = largest_of(shape, terms.rows);
    for (size_t c = 0; c < terms.rows; c++)
        shape[c] = exp(shape[c] - peak);
    return CDPP_OK;
}

static cdpp_status find_deficit(const struct design_matrix *design, const struct trend *trend,
                                const double *b, struct matrix deficit)
{
    struct sandwich sandwich;
    struct arena *scratch = design->problem->scratch;
    TRY(dpp_sandwich_create(design->problem, design->terms.columns, &sandwich));
    struct matrix terms = dpp_matrix_new(scratch, sandwich.lattice->size, design->terms.columns);
    double *shape = NEW(scratch, double, terms.rows);
    TRY(scratch->status);
    TRY(trend->kind == CDPP_TREND_COVARIATES
            ? average_over_cells(design, sandwich.lattice, b, terms, shape)
            : take_at_centroids(design, trend, sandwich.lattice, b, terms, shape));
    return dpp_sandwich_deficit(&sandwich, terms, shape, deficit);
}

/* For the constant and the standardised terms, which are uncorrelated under S. */
struct uncertainty {
    struct matrix information; /* S */
    struct matrix factor;      /* L, where L L^T = S - C */
    struct matrix precision;   /* of the terms' coefficients alone */
};

static cdpp_status find_uncertainty(const struct design_matrix *design, const struct trend *trend,
                                    const struct newton *newton, struct uncertainty *found)
{
    const struct regression_problem *problem = design->problem;
    size_t size = design->terms.columns;
    found->information = dpp_matrix_new(problem->scratch, size + 1, size + 1);
    found->factor = dpp_matrix_new(problem->scratch, size + 1, size + 1);
    found->precision = dpp_matrix_new(problem->scratch, size, size);
    struct matrix root = dpp_matrix_new(problem->scratch, size + 1, size + 1);
    TRY(problem->scratch->status);
    struct matrix slopes = block_of(found->information, 1, 1, size, size);
    dpp_matrix_copy(newton->hessian, slopes);
    dpp_matrix_add_diagonal(slopes, design->ridge);
    found->information.data[0] = 1;
    dpp_matrix_scale(found->information, problem->points);
    if (problem->request->repulsion.spectrum)
        TRY(find_deficit(design, trend, newton->b, found->factor));

    struct matrix deficit = dpp_matrix_clone(problem->scratch, found->factor);
    TRY(problem->scratch->status);
    if (!dpp_sandwich_root(found->information, found->factor, root) ||
        !dpp_sandwich_root(slopes, block_of(deficit, 1, 1, size, size),
                           block_of(root, 1, 1, size, size)))
        return refuse_sliver();
    dpp_multiply_self(1, block_of(root, 1, 1, size, size), TRANSPOSED, 0, found->precision);
    return CDPP_OK;
}

/* The covariance is R R^T for R = S^-1 L, with R's rows taken back to the trend's own terms. */
static cdpp_status find_covariance(const struct design_matrix *design, const struct newton *newton,
                                   struct uncertainty uncertainty, struct arena *arena,
                                   struct matrix *covariance)
{
    size_t size = uncertainty.factor.rows;
    struct matrix root = dpp_matrix_new(design->problem->scratch, size, size);
    *covariance = dpp_matrix_new(arena, size, size);
    TRY(design->problem->scratch->status);
    TRY(arena->status);
    dpp_matrix_add_diagonal(root, 1);
    dpp_triangular_multiply(uncertainty.factor, PLAIN, ON_LEFT, root);
    if (!dpp_cholesky(uncertainty.information))
        return refuse_sliver();
    dpp_triangular_solve(uncertainty.information, PLAIN, ON_LEFT, root);
    dpp_triangular_solve(uncertainty.information, TRANSPOSED, ON_LEFT, root);
    for (size_t j = 0; j + 1 < size; j++) {
        dpp_add_scaled(-newton->gradient[j], row_of(root, j + 1), root.data, size);
        dpp_matrix_scale(rows_of(root, j + 1, 1), 1 / design->spread[j]);
        dpp_add_scaled(-design->centre[j], row_of(root, j + 1), root.data, size);
    }
    dpp_multiply_self(1, root, PLAIN, 0, *covariance);
    dpp_matrix_mirror(*covariance);
    return CDPP_OK;
}

/* Laplace's approximation to what the prior costs, where its precision P is a multiple of
 * `flat`, the terms' covariance over the windows:
 *
 *     log of the mean over sizes of  exp(-b^T P b / 2) sqrt(det P / det (H + P)). */
static double log_occam_factor(struct matrix flat, struct matrix precision, const double *b,
                               struct matrix room)
{
    size_t size = flat.rows, sizes = COUNT_OF(prior_sizes);
    double sum = -INFINITY;
    dpp_matrix_copy(flat, room);
    if (!dpp_cholesky(room))
        return sum;
    double log_determinant = dpp_cholesky_log_determinant(room), form = dpp_quadratic_form(flat, b);
    for (size_t i = 0; i < sizes; i++) {
        double multiple = (double)size / square(prior_sizes[i]);
        dpp_matrix_copy(flat, room);
        for (size_t j = 0; j < size; j++)
            dpp_add_scaled(1 / multiple, row_of(precision, j), row_of(room, j), j + 1);
        if (dpp_cholesky(room))
            sum = log_add(
                sum, (log_determinant - dpp_cholesky_log_determinant(room) - multiple * form) / 2);
    }
    return sum - log((double)sizes);
}

/* Under repulsion the Poisson `gain` in log-likelihood counts for b^T H b / b^T S b times as much.
 */
static cdpp_status weigh(const struct design_matrix *design, const struct newton *newton,
                         struct matrix flat, double gain, struct arena *arena,
                         struct regression *regression)
{
    struct uncertainty uncertainty;
    size_t size = flat.rows;
    TRY(find_uncertainty(design, &regression->trend, newton, &uncertainty));
    double poisson =
        dpp_quadratic_form(block_of(uncertainty.information, 1, 1, size, size), newton->b);
    if (poisson > 0)
        gain *= dpp_quadratic_form(uncertainty.precision, newton->b) / poisson;
    dpp_matrix_add_diagonal(flat, design->ridge);
    for (size_t j = 0; j < size; j++) {
        bool is_free = !is_offset(&regression->trend.covariates, j);
        regression->df += is_free;
        row_of(uncertainty.precision, j)[j] *= is_free; /* an offset costs nothing */
    }
    regression->log_evidence =
        design->problem->points < (double)(POINTS_PER_COEFFICIENT * (size + 1))
            ? -INFINITY
            : gain + log_occam_factor(flat, uncertainty.precision, newton->b, newton->factor);
    return find_covariance(design, newton, uncertainty, arena, &regression->covariance);
}

/* f with no trend, and so with no offset either. */
static double value_without_offsets(const struct design_matrix *design)
{
    const struct regression_problem *problem = design->problem;
    double value = 0;
    for (const struct stratum *s = problem->strata; s < problem->strata + problem->stratum_count;
         s++) {
        double sum = 0;
        for (size_t q = design->starts[s->first]; q < design->starts[s->first + s->count]; q++)
            sum += design->weights[q];
        value += s->points / problem->points * log(sum);
    }
    return value;
}

static cdpp_status lay_out(const struct trend *trend, struct design_matrix *design)
{
    const struct regression_problem *problem = design->problem;
    struct groups groups = problem->regressor->groups;
    size_t size = dpp_trend_size(trend);
    if (problem->points <= (double)(size + 1))
        return FAIL(CDPP_ERROR_DATA,
                    "%.0f points are too few for a trend of %zu terms: use a simpler one",
                    problem->points, size);
    double nodes = (double)groups.count * dpp_trend_quadrature_size(trend, groups.items[0].window);
    TRY(dpp_job_afford(problem->job, (nodes + problem->points) * (double)(2 * size + 7),
                       "the trend", "use fewer windows or terms"));
    TRY(place_nodes(trend, design));
    TRY(find_centre(trend, design));
    find_spread(design);
    set_offsets_apart(&trend->covariates, design);
    standardise(design, design->terms);
    return CDPP_OK;
}

static bool has_collapsed(const struct design_matrix *design)
{
    const struct regression_problem *problem = design->problem;
    for (const struct stratum *s = problem->strata; s < problem->strata + problem->stratum_count;
         s++) {
        size_t first = design->starts[s->first], end = design->starts[s->first + s->count];
        if (!(largest_of(design->fractions + first, end - first) * s->points <
              max_node_fraction * problem->points))
            return true;
    }
    return false;
}

cdpp_status dpp_fit_loglinear(const struct regression_problem *problem, struct arena *arena,
                              struct regression *regression)
{
    struct design_matrix design = {.problem = problem};
    struct newton newton;
    size_t size = dpp_trend_size(&regression->trend);
    const struct covariates *covariates = &regression->trend.covariates;
    TRY(lay_out(&regression->trend, &design));
    TRY(dpp_newton_start((struct convex){objective, derivatives, &design}, size, problem->scratch,
                         &newton));
    struct matrix flat = dpp_matrix_clone(problem->scratch, newton.hessian);
    double flat_value = newton.value, distinction;
    TRY(problem->scratch->status);
    dpp_matrix_copy(flat, newton.factor);
    TRY(dpp_layers_differ(covariates, newton.factor, &distinction));

    design.ridge = most_ridge * distinction;
    for (size_t j = 0; j < size; j++)
        newton.penalties[j] = design.ridge;
    TRY(dpp_newton_minimise(&newton, 1e-13, problem->job, &regression->minimum));
    /* The rule for rasters is exact, however narrow a peak. */
    if (layer_count(covariates) == 0 && has_collapsed(&design))
        return refuse_sliver();
    for (size_t j = 0; j < size; j++)
        regression->trend.coefficients[j] =
            is_offset(covariates, j) ? 1 : newton.b[j] / design.spread[j];
    TRY(weigh(&design, &newton, flat, problem->points * (flat_value - newton.value), arena,
              regression));
    if (regression->df < (double)size) /* some terms are offsets */
        regression->log_evidence += problem->points * (value_without_offsets(&design) - flat_value);
    return CDPP_OK;
}
