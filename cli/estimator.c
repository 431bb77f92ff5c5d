#include "estimator.h"

#include "describe.h"

#include "base/memory.h"
#include "base/number.h"
#include "read/raster/raster.h"

#include <stdlib.h>
#include <string.h>

/* Each list of choices is in the order of its enum, but --model goes on with the families, and
 * --trend leaves out covariates. */
const struct flag estimator_flags[] = {
    {"model", "auto|poisson|stationary|rkhs|" FAMILY_NAMES "|gibbs|any",
     .help = "what to fit; rkhs is Fanuel and Bardenet's model, gauss to powerexp are spatstat's "
             "families, gibbs is for points more regular than any DPP, and any takes the better of "
             "auto and gibbs (default: auto, the DPP that predicts best)"},
    {"alpha", "A", .help = "hold a family's alpha at this value (default: fitted)"},
    {"shape", "NU", .help = "hold its shape: nu, or the sigma of bessel (default: fitted)"},
    {"intensity", "RHO", .help = "hold its intensity, where there is no trend (default: fitted)"},
    {"trend", "auto|none|linear|quadratic|smooth",
     .help = "what the log intensity of any model but rkhs follows (default: chosen "
             "with the model, or none where --model is given)"},
    {"covariate", "NAME=FILE",
     .help = "a raster that the log intensity is linear in: GeoTIFF, PNG, an ESRI ASCII grid, or a "
             "table of x, y and value on a grid; may be repeated",
     .repeats = true},
    {"offset", "NAME=FILE",
     .help = "the same for a known part of the log intensity, such as the logarithm of a "
             "population's density: its coefficient is held at 1",
     .repeats = true},
    {"geometry", "auto|none|linear|conformal|smooth",
     .help = "how the spacing of a stationary model or a family may vary: by direction, along a "
             "gradient, or "
             "freely (default: chosen with the model, or none where --model is given)"},
    {"intensities", "auto|shared|separate",
     .help = "whether replicates have one intensity, or one each (default: auto, by their counts, "
             "or shared where --model is given)"},
    {"tol", "T", .help = "the solver's stopping tolerance"},
    {"max-iterations", "N", .help = "the most iterations that the solver takes"},
    {"seed", "N", .help = "the seed of uniform nodes and of jitter (default: 1)"},
    {0}};

const struct flag paper_flags[] = {
    {"sigma", "S[,S...]",
     .help = "the kernel's bandwidth in the data's units, or one for each axis; implies rkhs "
             "(default: tuned)"},
    {"lambda", "L", .help = "the penalty on the trace; implies rkhs (default: tuned)"},
    {"kernel", KERNEL_NAMES, .help = "the kernel of rkhs (default: gaussian)"},
    {"calibrate", .help = "add a Poisson background and a scale, as tuning always does"},
    {"solver", "factored|picard|closed-form", .help = "the solver of rkhs (default: factored)"},
    {"rank-tol", "T", .help = "where the Gram matrix's factorisation stops; 0 keeps all of it"},
    {"max-rank", "N", .help = "a cap on the rank of that factorisation"},
    {"quadrature", "auto|gauss|uniform",
     .help = "how rkhs integrates over the window (default: gauss up to three dimensions)"},
    {"nodes", "COUNT|FILE",
     .help = "how many nodes to use, or a table of them, which may have a weight column"},
    {0}};

/* Before any file is read. */
static bool check_rasters(const struct arguments *arguments, const char *flag, bool is_rkhs,
                          int trend)
{
    for (size_t i = 0; i < flag_count(arguments, flag); i++) {
        const char *text = flag_text_at(arguments, flag, i), *equals = strchr(text, '=');
        if (!equals || equals == text || !equals[1])
            return misuse("--%s takes NAME=FILE, such as height=dem.asc, and not \"%s\"", flag,
                          text);
        if (is_rkhs)
            return misuse("--%s does not apply to the rkhs model, whose intensity is already free",
                          flag);
        if (trend != CDPP_TREND_AUTO)
            return misuse("--%s cannot be combined with --trend %s: the covariates are the trend",
                          flag, flag_text(arguments, "trend"));
    }
    return true;
}

static bool set_number(struct session *session, const char *name,
                       cdpp_status (*set)(cdpp_options *, double))
{
    double value = 0;
    return !flag_text(&session->arguments, name) ||
           (flag_number(&session->arguments, name, &value) &&
            accepted(name, set(session->options, value)));
}

/* `choice` is the place of --model's word. */
static bool set_kind(struct session *session, int choice)
{
    const struct arguments *arguments = &session->arguments;
    int family = choice - CDPP_MODEL_FAMILY;
    if (family > CDPP_FAMILY_POWEREXP) { /* the words after the families' */
        choice = CDPP_MODEL_GIBBS + (family - CDPP_FAMILY_POWEREXP - 1);
        family = -1;
    }
    if (family < 0 && (flag_text(arguments, "alpha") || flag_text(arguments, "shape")))
        return misuse("--alpha and --shape belong to a family: add --model " FAMILY_NAMES);
    if (family < 0 && flag_text(arguments, "intensity"))
        return misuse("--intensity belongs to a family: add --model " FAMILY_NAMES);
    if (family < 0)
        return accepted("model", cdpp_options_set_model(session->options, (cdpp_model)choice));
    if (family == CDPP_FAMILY_GAUSS && flag_text(arguments, "shape"))
        return misuse("the gauss family takes no --shape");
    return accepted("model", cdpp_options_set_family(session->options, (cdpp_family)family)) &&
           set_number(session, "alpha", cdpp_options_set_alpha) &&
           set_number(session, "shape", cdpp_options_set_shape) &&
           set_number(session, "intensity", cdpp_options_set_intensity);
}

static bool set_model(struct session *session)
{
    const struct arguments *arguments = &session->arguments;
    int model = CDPP_MODEL_AUTO, trend = CDPP_TREND_AUTO;
    if (!flag_choice(arguments, "model", &model) || !flag_choice(arguments, "trend", &trend))
        return false;
    if (trend == CDPP_TREND_COVARIATES)
        trend = CDPP_TREND_SMOOTH;
    bool implied = flag_text(arguments, "sigma") || flag_text(arguments, "lambda");
    if (implied && model != CDPP_MODEL_AUTO && model != CDPP_MODEL_RKHS)
        return misuse("--sigma and --lambda belong to --model rkhs, not to %s",
                      flag_text(arguments, "model"));
    bool is_rkhs = implied || model == CDPP_MODEL_RKHS;
    if (is_rkhs && trend > CDPP_TREND_NONE)
        return misuse("--trend does not apply to the rkhs model, whose intensity is already free");
    return check_rasters(arguments, "covariate", is_rkhs, trend) &&
           check_rasters(arguments, "offset", is_rkhs, trend) && set_kind(session, model) &&
           accepted("trend", cdpp_options_set_trend(session->options, (cdpp_trend)trend));
}

static bool set_geometry(struct session *session)
{
    int geometry = CDPP_GEOMETRY_AUTO;
    return flag_choice(&session->arguments, "geometry", &geometry) &&
           accepted("geometry",
                    cdpp_options_set_geometry(session->options, (cdpp_geometry)geometry));
}

static bool set_intensities(struct session *session)
{
    int intensities = -1;
    return flag_choice(&session->arguments, "intensities", &intensities) &&
           (intensities < 0 || succeeded(cdpp_options_set_intensities(
                                   session->options, (cdpp_intensities)intensities)));
}

static bool set_kernel(struct session *session)
{
    int type = CDPP_KERNEL_GAUSSIAN;
    if (!flag_choice(&session->arguments, "kernel", &type))
        return false;
    const char *sigma = flag_text(&session->arguments, "sigma");
    if (!sigma)
        return accepted("kernel",
                        cdpp_options_set_kernel_type(session->options, (cdpp_kernel_type)type));

    double bandwidths[MAX_DIMENSION];
    size_t count = parse_list(sigma, bandwidths, MAX_DIMENSION);
    if (count == 0)
        return misuse("--sigma takes a finite number, or one for each axis, and not \"%s\"", sigma);
    cdpp_kernel *kernel = NULL;
    bool set =
        accepted("sigma", cdpp_kernel_create((cdpp_kernel_type)type, bandwidths, count, &kernel)) &&
        succeeded(cdpp_options_set_kernel(session->options, kernel));
    cdpp_kernel_free(kernel);
    return set;
}

static const char *nodes_file(const struct arguments *arguments)
{
    const char *nodes = flag_text(arguments, "nodes");
    double count;
    return nodes && !parse_plain(nodes, &count) ? nodes : NULL;
}

static bool set_quadrature(struct session *session)
{
    const struct arguments *arguments = &session->arguments;
    int rule = CDPP_QUADRATURE_AUTO;
    size_t count = 0;
    if (!flag_choice(arguments, "quadrature", &rule))
        return false;
    if (nodes_file(arguments))
        return rule != CDPP_QUADRATURE_GAUSS ||
               misuse("--quadrature gauss places its own nodes, and cannot use those of a file");
    return flag_size(arguments, "nodes", 1, &count) &&
           ((rule == CDPP_QUADRATURE_AUTO && count == 0) ||
            accepted("nodes",
                     cdpp_options_set_quadrature(session->options, (cdpp_quadrature)rule, count)));
}

static bool set_count(struct session *session, const char *name,
                      cdpp_status (*set)(cdpp_options *, size_t))
{
    size_t value = 0;
    return flag_size(&session->arguments, name, 1, &value) &&
           accepted(name, set(session->options, value));
}

bool set_estimator(struct session *session)
{
    int solver = CDPP_SOLVER_FACTORED;
    bool calibrate = flag_text(&session->arguments, "calibrate") != NULL;
    return set_model(session) && set_geometry(session) && set_intensities(session) &&
           set_kernel(session) && set_quadrature(session) &&
           set_number(session, "lambda", cdpp_options_set_lambda) &&
           set_number(session, "tol", cdpp_options_set_tolerance) &&
           set_number(session, "rank-tol", cdpp_options_set_rank_tolerance) &&
           set_count(session, "max-iterations", cdpp_options_set_max_iterations) &&
           set_count(session, "max-rank", cdpp_options_set_max_rank) &&
           flag_choice(&session->arguments, "solver", &solver) &&
           succeeded(cdpp_options_set_solver(session->options, (cdpp_solver)solver)) &&
           succeeded(cdpp_options_set_calibrate(session->options, calibrate));
}

bool load_nodes(struct session *session)
{
    const char *path = nodes_file(&session->arguments);
    if (!path)
        return true;
    struct point_request request = {
        .dimension = cdpp_window_dimension(cdpp_dataset_window(session->dataset, 0)),
        .one_pattern = true,
        .with_weights = true};
    struct points nodes;
    bool loaded =
        points_read(path, &request, &nodes) &&
        (nodes.count > 0 || fail("%s: there are no nodes: give at least one", file_name(path))) &&
        (succeeded(cdpp_options_set_nodes(session->options, nodes.dimension, nodes.coordinates,
                                          nodes.weights, nodes.count)) ||
         fail("%s: %s", file_name(path), failure()));
    points_free(&nodes);
    return loaded;
}

/* Of all the patterns' windows, if they lie in a plane. */
static struct extent extent_of_windows(const cdpp_dataset *dataset)
{
    struct extent extent = NO_EXTENT;
    for (size_t i = 0; i < cdpp_dataset_pattern_count(dataset); i++) {
        const cdpp_window *window = cdpp_dataset_window(dataset, i);
        if (cdpp_window_dimension(window) == 2) {
            extent_add(&extent, cdpp_window_lower(window));
            extent_add(&extent, cdpp_window_upper(window));
        }
    }
    return extent;
}

typedef cdpp_status raster_adder(cdpp_options *, const char *, const cdpp_raster *);

static bool load_raster(struct session *session, const char *flag, raster_adder *add,
                        const char *name, const char *path)
{
    size_t dimension = cdpp_window_dimension(cdpp_dataset_window(session->dataset, 0));
    struct raster read = {0};
    struct no_data no_data;
    cdpp_raster *raster = NULL;
    bool loaded =
        describe_no_data(&session->arguments, name, &no_data) &&
        raster_read(path, name, dimension, extent_of_windows(session->dataset), &no_data, &read) &&
        (succeeded(cdpp_raster_create(read.dimension, read.lower, read.upper, read.sizes,
                                      read.cells, &raster)) ||
         fail("%s: %s", file_name(path), failure())) &&
        accepted(flag, add(session->options, name, raster));
    cdpp_raster_free(raster);
    free(read.cells);
    return loaded;
}

static bool load_rasters(struct session *session, const char *flag, raster_adder *add)
{
    bool loaded = true;
    for (size_t i = 0; loaded && i < flag_count(&session->arguments, flag); i++) {
        const char *text = flag_text_at(&session->arguments, flag, i);
        size_t length = strcspn(text, "=");
        char *name = copy_text(text, length);
        loaded = load_raster(session, flag, add, name, text + length + 1);
        free(name);
    }
    return loaded;
}

bool load_covariates(struct session *session)
{
    return load_rasters(session, "covariate", cdpp_options_add_covariate) &&
           load_rasters(session, "offset", cdpp_options_add_offset);
}
