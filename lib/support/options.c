#include "support/options.h"

#include "support/check.h"

#include <math.h>

static const cdpp_options defaults = {
    .family = {.alpha = NAN, .shape = NAN, .intensity = NAN},
    .rank_tolerance = -1,
    .seed = 1,
    .threads = 1,
    .memory_limit = UINT64_C(8) << 30,
};

const cdpp_options *dpp_options_or_defaults(const cdpp_options *options)
{
    return options ? options : &defaults;
}

cdpp_status cdpp_options_create(cdpp_options **options)
{
    REQUIRE_OUTPUT(options);
    return cdpp_options_create_copy(NULL, options);
}

cdpp_status cdpp_options_create_copy(const cdpp_options *options, cdpp_options **copy)
{
    REQUIRE_OUTPUT(copy);
    cdpp_options *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    struct arena arena = made->arena;
    *made = *dpp_options_or_defaults(options);
    made->arena = arena;
    made->node_arena = (struct arena){0};
    dpp_covariates_retain(&made->covariates);
    struct node_choice *own = &made->quadrature;
    if (own->nodes) {
        own->nodes = COPY(&made->node_arena, double, own->nodes, own->count * own->dimension);
        own->weights = COPY(&made->node_arena, double, own->weights, own->count);
    }
    cdpp_status status = made->node_arena.status;
    if (status == CDPP_OK)
        *copy = made;
    else
        cdpp_options_free(made);
    return status;
}

void cdpp_options_free(cdpp_options *options)
{
    if (!options)
        return;
    dpp_covariates_release(&options->covariates);
    dpp_arena_free(&options->node_arena);
    dpp_arena_free(&options->arena);
}

/* `last` is the largest value of its enum that a setter takes. */
static cdpp_status check_choice(const char *name, int value, int last)
{
    if (value < 0 || value > last)
        return FAIL(CDPP_ERROR_ARGUMENT, "%s %d cannot be set here: choose from 0 to %d", name,
                    value, last);
    return CDPP_OK;
}

cdpp_status cdpp_options_set_model(cdpp_options *options, cdpp_model model)
{
    REQUIRE(options);
    if (model != CDPP_MODEL_GIBBS && model != CDPP_MODEL_ANY) /* a family has its own setter */
        TRY(check_choice("model", (int)model, CDPP_MODEL_RKHS));
    options->model = model;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_family(cdpp_options *options, cdpp_family family)
{
    REQUIRE(options);
    TRY(check_choice("family", (int)family, CDPP_FAMILY_POWEREXP));
    options->model = CDPP_MODEL_FAMILY;
    options->family.family = family;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_alpha(cdpp_options *options, double alpha)
{
    REQUIRE(options);
    if (!isnan(alpha))
        TRY(dpp_check_positive("alpha", alpha));
    options->family.alpha = alpha;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_intensity(cdpp_options *options, double intensity)
{
    REQUIRE(options);
    if (!isnan(intensity))
        TRY(dpp_check_positive("the intensity", intensity));
    options->family.intensity = intensity;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_shape(cdpp_options *options, double shape)
{
    REQUIRE(options);
    if (shape < 0 || isinf(shape))
        return FAIL(CDPP_ERROR_ARGUMENT, "the shape is %g, and must be finite and not negative",
                    shape);
    options->family.shape = shape;
    return CDPP_OK;
}

static cdpp_status refuse_mixture(cdpp_trend trend)
{
    return FAIL(
        CDPP_ERROR_UNSUPPORTED,
        "covariates cannot be combined with a %s trend: choose one, or give the coordinates "
        "as further covariates",
        cdpp_trend_name(trend));
}

cdpp_status cdpp_options_set_trend(cdpp_options *options, cdpp_trend trend)
{
    REQUIRE(options);
    if (trend == CDPP_TREND_COVARIATES)
        return FAIL(CDPP_ERROR_ARGUMENT,
                    "trend %d cannot be set here: give the covariates, which sets it", (int)trend);
    TRY(check_choice("trend", (int)trend, CDPP_TREND_SMOOTH));
    if (layer_count(&options->covariates) > 0 && trend != CDPP_TREND_NONE)
        return trend == CDPP_TREND_AUTO ? CDPP_OK : refuse_mixture(trend);
    options->trend = trend;
    dpp_covariates_release(&options->covariates);
    return CDPP_OK;
}

cdpp_status cdpp_options_set_covariates(cdpp_options *options, size_t covariates,
                                        cdpp_covariate_callback callback, void *user)
{
    REQUIRE(options);
    if (covariates == 0 && !callback) {
        dpp_covariates_release(&options->covariates);
        if (options->trend == CDPP_TREND_COVARIATES)
            options->trend = defaults.trend;
        return CDPP_OK;
    }
    REQUIRE(callback);
    if (covariates < 1 || covariates > DPP_MAX_COVARIATES)
        return FAIL(CDPP_ERROR_ARGUMENT, "there are %zu covariates, and must be from 1 to %d",
                    covariates, DPP_MAX_COVARIATES);
    options->trend = CDPP_TREND_COVARIATES;
    dpp_covariates_release(&options->covariates);
    options->covariates =
        (struct covariates){.count = covariates, .callback = callback, .user = user};
    return CDPP_OK;
}

static cdpp_status add_layer(cdpp_options *options, const char *name, const cdpp_raster *raster,
                             bool as_offset)
{
    REQUIRE(options);
    REQUIRE(name);
    REQUIRE(raster);
    if (options->covariates.callback)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "rasters cannot be combined with a covariate callback: give all in one form");
    if (options->trend > CDPP_TREND_NONE && options->trend != CDPP_TREND_COVARIATES)
        return refuse_mixture(options->trend);
    TRY(dpp_covariates_add(&options->covariates, name, raster, as_offset));
    options->trend = CDPP_TREND_COVARIATES;
    return CDPP_OK;
}

cdpp_status cdpp_options_add_covariate(cdpp_options *options, const char *name,
                                       const cdpp_raster *raster)
{
    return add_layer(options, name, raster, false);
}

cdpp_status cdpp_options_add_offset(cdpp_options *options, const char *name,
                                    const cdpp_raster *raster)
{
    return add_layer(options, name, raster, true);
}

cdpp_status cdpp_options_set_kernel_type(cdpp_options *options, cdpp_kernel_type type)
{
    REQUIRE(options);
    TRY(check_choice("kernel type", (int)type, CDPP_KERNEL_MATERN52));
    options->kernel = (struct kernel){.type = type};
    return CDPP_OK;
}

cdpp_status cdpp_options_set_geometry(cdpp_options *options, cdpp_geometry geometry)
{
    REQUIRE(options);
    TRY(check_choice("geometry", (int)geometry, CDPP_GEOMETRY_SMOOTH));
    options->geometry = geometry;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_intensities(cdpp_options *options, cdpp_intensities intensities)
{
    REQUIRE(options);
    TRY(check_choice("choice of intensities", (int)intensities, CDPP_INTENSITIES_DEFAULT));
    options->intensities_given = intensities != CDPP_INTENSITIES_DEFAULT;
    options->intensities = options->intensities_given ? intensities : defaults.intensities;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_lambda(cdpp_options *options, double lambda)
{
    REQUIRE(options);
    if (!isnan(lambda))
        TRY(dpp_check_positive("lambda", lambda));
    options->lambda = isnan(lambda) ? defaults.lambda : lambda;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_calibrate(cdpp_options *options, int calibrate)
{
    REQUIRE(options);
    options->calibrate = calibrate != 0;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_solver(cdpp_options *options, cdpp_solver solver)
{
    REQUIRE(options);
    TRY(check_choice("solver", (int)solver, CDPP_SOLVER_CLOSED_FORM));
    options->solver = solver;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_rank_tolerance(cdpp_options *options, double tolerance)
{
    REQUIRE(options);
    if (tolerance < 0 || tolerance >= 1)
        return FAIL(CDPP_ERROR_ARGUMENT, "the rank tolerance is %g, and must be in [0, 1)",
                    tolerance);
    options->rank_tolerance = isnan(tolerance) ? defaults.rank_tolerance : tolerance;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_max_rank(cdpp_options *options, size_t rank)
{
    REQUIRE(options);
    options->max_rank = rank;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_quadrature(cdpp_options *options, cdpp_quadrature quadrature,
                                        size_t count)
{
    REQUIRE(options);
    TRY(check_choice("quadrature", (int)quadrature, CDPP_QUADRATURE_UNIFORM));
    dpp_arena_free(&options->node_arena);
    options->quadrature = (struct node_choice){.given = true, .rule = quadrature, .count = count};
    return CDPP_OK;
}

static cdpp_status normalise_weights(const double *weights, size_t count, double *normalised)
{
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        normalised[i] = weights ? weights[i] : 1;
        if (!(normalised[i] > 0) || isinf(normalised[i]))
            return FAIL(CDPP_ERROR_ARGUMENT,
                        "the weight of node %zu is %g, and must be finite and above zero", i + 1,
                        normalised[i]);
        total += normalised[i];
    }
    TRY(dpp_check_positive("the sum of the nodes' weights", total));
    for (size_t i = 0; i < count; i++)
        normalised[i] /= total;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_nodes(cdpp_options *options, size_t dimension, const double *nodes,
                                   const double *weights, size_t count)
{
    REQUIRE(options);
    if (!nodes && count == 0) {
        dpp_arena_free(&options->node_arena);
        options->quadrature = defaults.quadrature;
        return CDPP_OK;
    }
    TRY(dpp_check_dimension(dimension));
    TRY(dpp_check_finite("nodes", nodes, count, dimension));
    if (count == 0)
        return FAIL(CDPP_ERROR_ARGUMENT, "there are no nodes: give at least one");

    struct arena arena = {0};
    double *copy = COPY(&arena, double, nodes, count *dimension);
    double *normalised = NEW(&arena, double, count);
    cdpp_status status = arena.status;
    if (status == CDPP_OK)
        status = normalise_weights(weights, count, normalised);
    if (status != CDPP_OK) {
        dpp_arena_free(&arena);
        return status;
    }
    dpp_arena_free(&options->node_arena);
    options->node_arena = arena;
    options->quadrature = (struct node_choice){.given = true,
                                               .count = count,
                                               .dimension = dimension,
                                               .nodes = copy,
                                               .weights = normalised};
    return CDPP_OK;
}

cdpp_status cdpp_options_set_tolerance(cdpp_options *options, double tolerance)
{
    REQUIRE(options);
    if (!isnan(tolerance))
        TRY(dpp_check_positive("the tolerance", tolerance));
    options->tolerance = isnan(tolerance) ? defaults.tolerance : tolerance;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_max_iterations(cdpp_options *options, size_t iterations)
{
    REQUIRE(options);
    options->max_iterations = iterations;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_simulations(cdpp_options *options, size_t simulations)
{
    REQUIRE(options);
    options->simulations = simulations;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_exact_draws(cdpp_options *options, int exact)
{
    REQUIRE(options);
    options->exact_draws = exact != 0;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_seed(cdpp_options *options, uint64_t seed)
{
    REQUIRE(options);
    options->seed = seed;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_threads(cdpp_options *options, size_t threads)
{
    REQUIRE(options);
    options->threads = threads;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_memory_limit(cdpp_options *options, uint64_t bytes)
{
    REQUIRE(options);
    options->memory_limit = bytes ? bytes : defaults.memory_limit;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_progress(cdpp_options *options, cdpp_progress_callback callback,
                                      void *user)
{
    REQUIRE(options);
    options->progress = callback;
    options->progress_user = user;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_cancel(cdpp_options *options, cdpp_cancel_callback callback,
                                    void *user)
{
    REQUIRE(options);
    options->cancel = callback;
    options->cancel_user = user;
    return CDPP_OK;
}

cdpp_status cdpp_options_set_warning(cdpp_options *options, cdpp_warning_callback callback,
                                     void *user)
{
    REQUIRE(options);
    options->warning = callback;
    options->warning_user = user;
    return CDPP_OK;
}
