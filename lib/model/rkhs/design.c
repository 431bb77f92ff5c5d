#include "model/rkhs/design.h"

#include "fredholm/determinant.h"
#include "gram/overlap.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "model/rkhs/moments.h"

#include <math.h>
#include <string.h>

enum {
    LEAST_CAP = 1536,
    LEAST_TUNED_CAP = 800,
    LEAST_CANDIDATES = 2048, /* of the data, and again of the nodes, that may become centres */
    SMALL_PATTERN = 200,
    BLOCK = 256
};

/* Points whose features are wanted. The Gram matrix's factor already holds those of the first. */
struct feature_source {
    const struct gram *gram;
    struct point_list points;
    struct matrix known; /* a column for each */
};

struct building {
    struct patterns patterns;
    struct integrand integrand;
    struct nodes nodes;
    struct gram gram;
    struct feature_source data, at_nodes;
    struct matrix rotation, features, *rooms;
};

static size_t choose_cap(struct patterns patterns, bool tuned, const cdpp_options *options)
{
    size_t largest = dpp_patterns_largest(patterns);
    if (options->max_rank > 0)
        return options->max_rank;
    return tuned ? max_size(LEAST_TUNED_CAP, 5 * largest / 2) : max_size(LEAST_CAP, 4 * largest);
}

/* One small pattern takes one small design, so there a prediction can afford to be closer. */
static double accuracy_of(struct patterns patterns, const struct design_request *request)
{
    if (!request->tuned)
        return DPP_PAPER_ACCURACY;
    bool cheap = patterns.count == 1 && patterns.items[0].count <= SMALL_PATTERN;
    return cheap ? 10 * DPP_PAPER_ACCURACY : DPP_PREDICTION_ACCURACY;
}

static cdpp_status join_patterns(struct patterns patterns, struct arena *arena,
                                 struct point_list *points)
{
    size_t dimension = patterns.items[0].window->dimension;
    struct matrix joined = dpp_matrix_new(arena, dpp_patterns_total(patterns), dimension);
    TRY(arena->status);
    for (size_t l = 0, row = 0; l < patterns.count; row += patterns.items[l++].count)
        if (patterns.items[l].count > 0)
            memcpy(row_of(joined, row), patterns.items[l].points,
                   patterns.items[l].count * dimension * sizeof(double));
    *points = points_in(joined);
    return CDPP_OK;
}

/* The closed form's nodes are the pattern itself. */
static cdpp_status choose_nodes(struct building *building, const struct job *job,
                                struct arena *arena)
{
    if (job->options->solver != CDPP_SOLVER_CLOSED_FORM)
        return dpp_nodes_choose(building->patterns.items[0].window, building->integrand, job, arena,
                                &building->nodes);
    size_t count = building->data.points.count;
    double *weights = NEW(arena, double, count);
    TRY(arena->status);
    for (size_t i = 0; i < count; i++)
        weights[i] = 1 / (double)count;
    building->nodes = (struct nodes){building->data.points, weights};
    return CDPP_OK;
}

/* The candidates for centres are the first patterns and a spread of the nodes, at most about `most`
 * points of each. Past a few times the rank, more of them would change nothing. */
static cdpp_status list_candidates(const struct building *building, size_t most, size_t node_count,
                                   struct arena *arena, struct gram_request *request)
{
    struct point_list nodes = building->nodes.points;
    size_t *sizes = NEW(arena, size_t, building->patterns.count), count = 0, l = 0;
    TRY(arena->status);
    for (; l < building->patterns.count && count < most; l++)
        count += sizes[l] = building->patterns.items[l].count;
    struct matrix points = dpp_matrix_new(arena, count + node_count, nodes.dimension);
    TRY(arena->status);
    size_t point_size = nodes.dimension * sizeof(double);
    memcpy(points.data, building->data.points.coordinates, count * point_size);

    /* A random node from each run, since a fixed stride could follow the lines of a grid. */
    cdpp_rng rng = dpp_rng_seeded(0);
    for (size_t i = 0; i < node_count; i++) {
        size_t begin = nodes.count * i / node_count, end = nodes.count * (i + 1) / node_count;
        memcpy(row_of(points, count + i), point_at(nodes, begin + dpp_rng_index(&rng, end - begin)),
               point_size);
    }
    request->points = points_in(points);
    request->sizes = sizes;
    request->pattern_count = l;
    return CDPP_OK;
}

static cdpp_status factorise(struct building *building, struct gram_request request,
                             const struct job *job, struct arena *scratch, struct arena *arena)
{
    bool whole = request.tolerance == 0 && job->options->max_rank == 0;
    bool own_nodes = building->nodes.points.coordinates == building->data.points.coordinates;
    size_t most = whole ? SIZE_MAX : max_size(LEAST_CANDIDATES, 2 * min_size(request.cap, 1 << 30));
    size_t node_count = own_nodes ? 0 : min_size(building->nodes.points.count, most);
    request.cap = whole ? SIZE_MAX : request.cap;
    TRY(list_candidates(building, most, node_count, scratch, &request));
    TRY(dpp_gram_factorise(&request, job, scratch, arena, &building->gram));

    size_t data_count = request.points.count - node_count;
    building->data.gram = &building->gram;
    building->data.known = columns_of(building->gram.features, 0, data_count);
    building->at_nodes =
        own_nodes ? building->data
                  : (struct feature_source){&building->gram, building->nodes.points, {0}};
    if (node_count == building->nodes.points.count)
        building->at_nodes.known = columns_of(building->gram.features, data_count, node_count);
    return CDPP_OK;
}

static cdpp_status fetch(const void *context, struct point_list points, size_t first,
                         struct matrix features)
{
    const struct feature_source *source = context;
    if (first + points.count > source->known.columns)
        return dpp_gram_features(source->gram, points, features);
    dpp_matrix_copy(columns_of(source->known, first, points.count), features);
    return CDPP_OK;
}

/* The moments of R phi, where the rows of R are `directions`: in closed form, or by fresh nodes. */
static cdpp_status measure_afresh(const struct building *building, struct matrix directions,
                                  const struct job *job, struct arena *scratch,
                                  struct matrix moments)
{
    struct kernel_span span = {building->integrand, building->gram.centres,
                               dpp_matrix_new(scratch, directions.columns, directions.rows)};
    bool sampled;
    TRY(scratch->status);
    dpp_matrix_transpose(directions, span.factor);
    dpp_triangular_solve(building->gram.lower, TRANSPOSED, ON_LEFT, span.factor);
    return dpp_span_moments_afresh(&span, building->patterns.items[0].window, TO_COMPARE, job,
                                   scratch, moments, &sampled);
}

static bool has_random_nodes(const struct building *building, const cdpp_options *options)
{
    return options->solver != CDPP_SOLVER_CLOSED_FORM &&
           nodes_are_random(&options->quadrature, building->patterns.items[0].window);
}

/* Nodes that nobody asked for then serve only as candidates for centres. */
static bool spares_nodes(const struct building *building, const cdpp_options *options)
{
    return has_random_nodes(building, options) && nodes_are_default(&options->quadrature) &&
           has_overlaps(building->integrand.kernel, building->patterns.items[0].window);
}

/* C = sum_q w_q phi(x_q) phi(x_q)^T = U D U^T */
static cdpp_status diagonalise(const struct building *building, const struct job *job,
                               struct arena *scratch, struct design *design)
{
    size_t rank = building->gram.lower.rows;
    design->rotation = dpp_matrix_new(&design->arena, rank, rank);
    design->moments = NEW(&design->arena, double, rank);
    TRY(design->arena.status);
    struct eigen_work work = dpp_eigen_work(scratch, rank);
    TRY(scratch->status);
    struct functions features = {rank, 0, fetch, &building->at_nodes};
    if (spares_nodes(building, job->options)) {
        dpp_matrix_add_diagonal(design->rotation, 1);
        TRY(measure_afresh(building, design->rotation, job, scratch, design->rotation));
    } else {
        TRY(dpp_fredholm_moments(features, building->nodes, job, design->rotation));
    }
    TRY(dpp_eigen(design->rotation, design->moments, work));
    for (size_t i = 0; i < rank; i++)
        design->moments[i] = fmax(design->moments[i], 0);
    return CDPP_OK;
}

static cdpp_status prepare_validation(const struct building *building, const struct job *job,
                                      struct arena *scratch, struct design *design)
{
    if (!has_random_nodes(building, job->options) || spares_nodes(building, job->options))
        return CDPP_OK;
    size_t rank = design->rotation.rows;
    design->unseen_moments = dpp_matrix_new(&design->arena, rank, rank);
    TRY(design->arena.status);
    TRY(measure_afresh(building, design->rotation, job, scratch, design->unseen_moments));
    dpp_matrix_mirror(design->unseen_moments);
    return CDPP_OK;
}

static cdpp_status turn_block(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)job;
    const struct building *building = context;
    struct point_list points = points_from(building->data.points, index * BLOCK, BLOCK);
    struct matrix room =
        matrix_over(building->rooms[worker].data, building->rotation.rows, points.count);
    TRY(fetch(&building->data, points, index * BLOCK, room));
    dpp_multiply(1, room, TRANSPOSED, building->rotation, TRANSPOSED, 0,
                 rows_of(building->features, index * BLOCK, points.count));
    return CDPP_OK;
}

static cdpp_status turn_patterns(struct building *building, const struct job *job,
                                 struct arena *scratch, struct design *design)
{
    size_t rank = design->rotation.rows, total = building->data.points.count;
    size_t blocks = (total + BLOCK - 1) / BLOCK, workers = dpp_job_workers(job, blocks);
    building->rotation = design->rotation;
    building->features = dpp_matrix_new(&design->arena, total, rank);
    design->pattern_count = building->patterns.count;
    design->patterns = NEW(&design->arena, struct matrix, design->pattern_count);
    TRY(design->arena.status);
    building->rooms = NEW(scratch, struct matrix, workers);
    for (size_t worker = 0; building->rooms && worker < workers; worker++)
        building->rooms[worker] = dpp_matrix_new(scratch, rank, BLOCK);
    TRY(scratch->status);
    for (size_t l = 0, row = 0; l < design->pattern_count; row += design->patterns[l++].rows)
        design->patterns[l] = rows_of(building->features, row, building->patterns.items[l].count);
    return dpp_job_for(job, "features", blocks, turn_block, building);
}

/* The features of every point, and the solver's few dozen matrices with a row for each feature. */
static cdpp_status afford_fit(struct patterns patterns, size_t rank, const struct job *job)
{
    double total = (double)dpp_patterns_total(patterns), features = (double)rank;
    double columns = fmin(features, 2 * (double)dpp_patterns_largest(patterns));
    return dpp_job_afford(job, features * (total + 10 * features + 40 * columns),
                          "fitting the paper's model", "raise sigma, or cap the rank");
}

static cdpp_status make(struct patterns patterns, const struct design_request *request,
                        const struct job *job, struct arena *scratch, struct design *design)
{
    struct gram_request wanted = {.kernel = &design->kernel,
                                  .favour_nodes = request->held_out,
                                  .cap = choose_cap(patterns, request->tuned, job->options),
                                  .tolerance = job->options->rank_tolerance,
                                  .lambda = request->lambda,
                                  .accuracy = design->accuracy};
    struct integrand integrand = {&design->kernel, request->lambda, wanted.accuracy,
                                  min_size(wanted.cap, 4 * LEAST_CAP)};
    struct building building = {.patterns = patterns, .integrand = integrand};
    TRY(join_patterns(patterns, scratch, &building.data.points));
    TRY(choose_nodes(&building, job, scratch));
    TRY(factorise(&building, wanted, job, scratch, &design->arena));
    if (building.gram.lower.rows == 0)
        return FAIL(CDPP_ERROR_CALLBACK, "the kernel callback gave k(x,x) = 0 at every point");
    TRY(afford_fit(patterns, building.gram.lower.rows, job));
    TRY(diagonalise(&building, job, scratch, design));
    if (request->held_out)
        TRY(prepare_validation(&building, job, scratch, design));
    TRY(turn_patterns(&building, job, scratch, design));

    design->gram = building.gram;
    design->gram.features = (struct matrix){0};
    return CDPP_OK;
}

cdpp_status dpp_design_make(struct patterns patterns, const struct design_request *request,
                            const struct job *job, struct design *design)
{
    /* The diagonal of Y Y^T is about the mean count, or 1 / lambda if that is less. */
    double mean_count = (double)dpp_patterns_total(patterns) / (double)patterns.count;
    *design = (struct design){.kernel = request->kernel,
                              .accuracy = accuracy_of(patterns, request),
                              .ridge = (request->tuned ? 1e-6 : 1e-10) *
                                       fmin(mean_count, 1 / request->lambda)};
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, make(patterns, request, job, &scratch, design));
}
