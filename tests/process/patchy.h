/* Processes that a 0/1 raster of random cells thins, and their dense formulas. */
#include "harness/fits.h"
#include "harness/models.h"
#include "plain.h"

#include "process/halo_score.h"
#include "process/score.h"

/* The process has intensity 1 where the raster is 1. A spacing of the points is then 1.32. */
struct habitat {
    size_t dimension, cells; /* along an axis */
    double side;
    double alpha; /* of a Gaussian kernel, or 0 for two balls and a background */
    size_t nodes; /* of the dense rule, along an axis of a cell */
    bool polygon;
    cdpp_geometry geometry;
};

static const double poor_share = 0.15; /* p where the raster is 0 */

static inline size_t cube_of(size_t side, size_t dimension)
{
    return side * (dimension > 1 ? side : 1) * (dimension > 2 ? side : 1);
}

/* A pentagon that is not convex, and whose sides slant. */
static inline cdpp_window *window_of_habitat(struct habitat habitat)
{
    cdpp_window *window;
    double a = habitat.side, vertices[] = {0, 0, a, 0.1 * a, a, a, 0.5 * a, 0.8 * a, 0.1 * a, a};
    if (habitat.polygon)
        ck_ok(cdpp_window_create_polygon(vertices, (size_t[]){5}, 1, &window));
    else
        ck_ok(cdpp_window_create_box(habitat.dimension, (double[3]){0}, (double[]){a, a, a},
                                     &window));
    return window;
}

static inline struct covariates random_cells(struct habitat habitat, struct arena *arena)
{
    size_t sizes[] = {habitat.cells, habitat.cells, habitat.cells};
    size_t count = cube_of(habitat.cells, habitat.dimension);
    double *values = NEW(arena, double, count), a = habitat.side;
    cdpp_rng rng = dpp_rng_seeded(5);
    for (size_t c = 0; c < count; c++)
        values[c] = c < 2 ? (double)c : (double)dpp_rng_index(&rng, 2);
    cdpp_raster *raster;
    struct covariates covariates = {0};
    ck_ok(cdpp_raster_create(habitat.dimension, (double[3]){0}, (double[]){a, a, a}, sizes, values,
                             &raster));
    ck_ok(dpp_covariates_add(&covariates, "habitat", raster, false));
    cdpp_raster_free(raster);
    return covariates;
}

/* Gauss's rule on a box, or a rule as fine on what a polygon leaves of it. */
static inline void add_cell_rule(const cdpp_window *part, size_t order, double side,
                                 struct arena *arena, struct quadrature *rule)
{
    double nodes[64], weights[64], frequency = 0.05 * square((double)order) / side;
    size_t d = part->dimension, count = cube_of(order, d);
    struct quadrature own = {dpp_matrix_new(arena, count, d), NEW(arena, double, count)};
    dpp_gauss_legendre(order, nodes, weights);
    for (size_t q = 0; q < count; q++) {
        own.weights[q] = part->volume;
        for (size_t k = 0, rest = q; k < d; k++, rest /= order) {
            row_of(own.nodes, q)[k] =
                part->lower[k] + window_side(part, k) * (1 + nodes[rest % order]) / 2;
            own.weights[q] *= weights[rest % order] / 2;
        }
    }
    if (part->polygon)
        ck_ok(dpp_quadrature_gauss(part, (double[]){frequency, frequency}, arena, &own));
    dpp_matrix_copy(own.nodes, rows_of(rule->nodes, rule->nodes.rows, own.nodes.rows));
    memcpy(rule->weights + rule->nodes.rows, own.weights, own.nodes.rows * sizeof(double));
    rule->nodes.rows += own.nodes.rows;
}

/* p is constant in each cell, so a rule for each integrates the kernel as if it were smooth. */
static inline void factor_by_cells(struct habitat habitat, const cdpp_window *window,
                                   struct dense *dense)
{
    size_t d = habitat.dimension, n = habitat.cells, room = 1 << 15;
    struct quadrature rule = {dpp_matrix_new(&dense->arena, room, d),
                              NEW(&dense->arena, double, room)};
    double side = habitat.side / (double)n;
    rule.nodes.rows = 0;
    for (size_t c = 0; c < cube_of(n, d); c++) {
        double lower[3] = {0}, upper[3] = {0};
        for (size_t k = 0, rest = c; k < min_size(d, 3); k++, rest /= n) {
            lower[k] = side * (double)(rest % n);
            upper[k] = lower[k] + side;
        }
        cdpp_window *part;
        ck_ok(dpp_window_clip(window, lower, upper, &part));
        if (part)
            add_cell_rule(part, habitat.nodes, side, &dense->arena, &rule);
        cdpp_window_free(part);
    }
    factor_on(dense, rule);
}

/* The model, and so many draws from it. */
static inline void settle_habitat(struct habitat habitat, size_t draws, struct dense *dense)
{
    size_t d = habitat.dimension;
    *dense = (struct dense){.window = window_of_habitat(habitat),
                            .process = two_balls(d, 1, 0.6, 0.35, 2)};
    struct process *process = &dense->process;
    if (habitat.alpha > 0) {
        process->background = 0;
        ck_ok(dpp_spectrum_family(d, CDPP_FAMILY_GAUSS, 1, habitat.alpha, 0, &process->spectrum));
    }
    struct covariates covariates = random_cells(habitat, &dense->arena);
    ck_ok(dpp_trend_start(CDPP_TREND_COVARIATES, dense->window, covariates, &process->trend));
    process->trend.offset = log(poor_share);
    process->trend.coefficients[0] = -log(poor_share);
    process->map = random_map(habitat.geometry, dense->window, 0.2, 1);
    cdpp_likelihood_fit *fit = process_in(dpp_window_retain(dense->window), *process);
    dense->model = dpp_model_retain(fit->model);
    dense->dataset = draw(fit, draws, 1);
    cdpp_likelihood_fit_free(fit);
    dpp_covariates_release(&covariates);
}

/* What each way of scoring gives, less the truth. */
struct errors {
    double score, halos, fit;
};

/* For each of the draws. Returns whether the score is called exact. */
static inline bool find_errors(struct dense *dense, const double *truths, bool in_halos,
                               struct errors *errors)
{
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct patterns patterns = dpp_dataset_patterns(dense->dataset);
    struct matrix scores = dpp_matrix_new(&dense->arena, 3, patterns.count);
    const cdpp_window *window = dense->window;
    struct observation nothing = {.target = window, .rest = {&window, 1, 1}};
    struct trend_mass mass;
    bool exact = true, unused = true;
    ck_ok(dpp_process_score(&dense->process, patterns, false, &job, row_of(scores, 0), &exact));
    if (in_halos)
        ck_ok(dpp_score_in_halos(&dense->process, &nothing, patterns, &job, row_of(scores, 1)));
    ck_ok(dpp_process_score(&dense->process, patterns, true, &job, row_of(scores, 2), &unused));
    ck_ok(dpp_process_mass(&dense->process, window, &mass));
    for (size_t i = 0; i < patterns.count; i++)
        errors[i] = (struct errors){row_of(scores, 0)[i] - truths[i],
                                    in_halos ? row_of(scores, 1)[i] - truths[i] : 0,
                                    row_of(scores, 2)[i] - mass.first - truths[i]};
    return exact;
}

/* Of the Gaussian family, fitted to the draws with the raster as its covariate. */
static inline double fitted_alpha(const struct dense *dense)
{
    cdpp_options *options;
    cdpp_likelihood_fit *fit;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_threads(options, 1));
    ck_ok(cdpp_options_set_family(options, CDPP_FAMILY_GAUSS));
    ck_ok(cdpp_options_add_covariate(options, "habitat",
                                     dense->process.trend.covariates.layers[0]->raster));
    ck_ok(cdpp_likelihood_fit_create(dense->dataset, options, &fit));
    double alpha = estimate_of(fit, "alpha");
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    return alpha;
}
