#include "specimens.h"

#include "harness/patterns.h"

#include "support/error.h"
#include "support/numbers.h"

#include <stdio.h>

enum {
    POINTS = 24,
    FAR = 40 /* where the second of the far parts begins */
};

/* The designs */

static double height_at(const double *point, size_t dimension)
{
    double height = 0;
    for (size_t k = 0; k < dimension; k++)
        height += sin(point[k] + (double)k) / 3;
    return height;
}

static int heights(void *user, size_t dimension, const double *points, size_t count,
                   size_t covariates, double *values)
{
    (void)user;
    for (size_t i = 0; i < count; i++)
        values[i * covariates] = height_at(points + i * dimension, dimension);
    return 0;
}

/* Three cells along each axis, over the window's bounding box. */
static cdpp_status make_raster(struct handles *h)
{
    double cells[27];
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        cells[i] = (double)(i * i % 7) / 10;
    return cdpp_raster_create(cdpp_window_dimension(h->window), cdpp_window_lower(h->window),
                              cdpp_window_upper(h->window), (size_t[]){3, 3, 3}, cells, &h->raster);
}

static cdpp_status with_raster(struct handles *h)
{
    TRY(make_raster(h));
    return cdpp_options_add_covariate(h->options, "soil", h->raster);
}

static cdpp_status with_offset(struct handles *h)
{
    TRY(make_raster(h));
    return cdpp_options_add_offset(h->options, "effort", h->raster);
}

static cdpp_status with_callback(struct handles *h)
{
    return cdpp_options_set_covariates(h->options, 1, heights, NULL);
}

static cdpp_status with_shape(struct handles *h)
{
    return cdpp_options_set_shape(h->options, 2);
}

static cdpp_status with_intensity(struct handles *h)
{
    return cdpp_options_set_intensity(h->options, POINTS / cdpp_window_volume(h->window));
}

static cdpp_status with_kernel(struct handles *h)
{
    double sigma =
        pow(cdpp_window_volume(h->window) / POINTS, 1 / (double)cdpp_window_dimension(h->window));
    TRY(cdpp_kernel_create(CDPP_KERNEL_GAUSSIAN, &sigma, 1, &h->kernel));
    TRY(cdpp_options_set_kernel(h->options, h->kernel));
    TRY(cdpp_options_set_calibrate(h->options, 1));
    return cdpp_options_set_lambda(h->options, 0.001);
}

enum {
    BUILT = KERNELS | SPECTRUM | OTHER_WINDOWS | CONDITIONING,
    FITTED = BUILT | INTERVALS | REFITS,
    PAPERS = KERNELS | CONDITIONING | INTERVALS | REFITS | PAPERS_BOUNDS,
    CHAINED = OTHER_WINDOWS | CONDITIONING | INTERVALS | REFITS | POTENTIAL
};

#define POISSON FITTED, .model = CDPP_MODEL_POISSON
#define STATIONARY FITTED, .model = CDPP_MODEL_STATIONARY
#define FAMILY(name) FITTED, .model = CDPP_MODEL_FAMILY, .family = CDPP_FAMILY_##name
#define GIBBS CHAINED, .model = CDPP_MODEL_GIBBS
#define RKHS PAPERS, .model = CDPP_MODEL_RKHS

const struct design designs[] = {
    {"auto", HOLED, FITTED, .model = CDPP_MODEL_AUTO},
    {"poisson", FAR_PARTS, POISSON},
    {"poisson+quadratic", LINE, POISSON, .trend = CDPP_TREND_QUADRATIC},
    {"poisson+smooth", MASK, POISSON, .trend = CDPP_TREND_SMOOTH},
    {"poisson+offset", SOLID, POISSON, .set_options = with_offset, .held = "effort"},
    {"stationary", FAR_PARTS, STATIONARY},
    {"stationary+linear", MASK, STATIONARY, .trend = CDPP_TREND_LINEAR},
    {"stationary+smooth", LINE, STATIONARY, .trend = CDPP_TREND_SMOOTH},
    {"stationary+raster", HOLED, STATIONARY, .set_options = with_raster},
    {"stationary+callback", LINE, STATIONARY, .set_options = with_callback},
    {"linear map", RECTANGLE, STATIONARY, .geometry = CDPP_GEOMETRY_LINEAR, .missing_dimension = 1},
    {"conformal map", HOLED, STATIONARY, .geometry = CDPP_GEOMETRY_CONFORMAL,
     .missing_dimension = 3},
    {"smooth map", LINE, STATIONARY, .geometry = CDPP_GEOMETRY_SMOOTH, .missing_dimension = 3},
    {"separate", MASK, STATIONARY, .is_separate = true, .extra_patterns = 2},
    {"separate gauss+linear", LINE, FAMILY(GAUSS), .trend = CDPP_TREND_LINEAR, .is_separate = true,
     .extra_patterns = 2},
    {"gauss", SOLID, FAMILY(GAUSS)},
    {"gauss, held", FAR_PARTS, FAMILY(GAUSS), .set_options = with_intensity, .held = "intensity"},
    {"gauss+linear map", MASK, FAMILY(GAUSS), .geometry = CDPP_GEOMETRY_LINEAR,
     .missing_dimension = 1},
    {"matern", LINE, FAMILY(MATERN), .set_options = with_shape, .held = "shape"},
    {"cauchy", LINE, FAMILY(CAUCHY), .set_options = with_shape, .held = "shape"},
    {"bessel", RECTANGLE, FAMILY(BESSEL)},
    {"powerexp+raster", RECTANGLE, FAMILY(POWEREXP), .set_options = with_raster},
    {"built gauss", MASK, BUILT, .model = CDPP_MODEL_FAMILY, .is_built = true},
    {"rkhs", HOLED, RKHS, .set_options = with_kernel, .extra_patterns = 1},
    {"rkhs, tuned", LINE, RKHS, .extra_patterns = 3},
    {"gibbs+raster", HOLED, GIBBS, .set_options = with_raster},
    {"gibbs, mapped", LINE, GIBBS, .geometry = CDPP_GEOMETRY_CONFORMAL, .missing_dimension = 3},
    {"separate gibbs", LINE, GIBBS, .is_separate = true, .extra_patterns = 1},
};

const size_t design_count = COUNT_OF(designs);

/* The sites. Each holds the box from 1.1 to 2.4 along every axis. */

static const char *const site_names[SITES] = {"a line", "a rectangle", "a holed polygon",
                                              "a mask", "far parts",   "a solid"};

static cdpp_status make_window(enum site site, cdpp_window **window)
{
    static const double lower[] = {1, 1, 1}, upper[] = {5, 4, 3.5};
    static const double holed[] = {1, 1, 5, 0.5, 5.5, 3, 3, 4.5, 0.5, 4, 3, 2, 4, 2, 3.5, 3};
    static const double parts[] = {1, 1, 3.5, 1, 3.5, 3, 1, 3, FAR, 1, FAR + 3, 1, FAR, 4};
    static const int inside[] = {1, 1, 1, 0, 1, 1, 0, 1, 0, 1, 1, 1};
    switch (site) {
    case HOLED:
        return cdpp_window_create_polygon(holed, (size_t[]){5, 3}, 2, window);
    case FAR_PARTS:
        return cdpp_window_create_polygon(parts, (size_t[]){4, 3}, 2, window);
    case MASK:
        return cdpp_window_create_mask(lower, upper, (size_t[]){4, 3}, inside, window);
    default:
        return cdpp_window_create_box(site == LINE    ? 1
                                      : site == SOLID ? 3
                                                      : 2,
                                      lower, upper, window);
    }
}

static cdpp_status make_options(const struct design *design, struct handles *h)
{
    TRY(cdpp_options_create(&h->options));
    TRY(design->model == CDPP_MODEL_FAMILY ? cdpp_options_set_family(h->options, design->family)
                                           : cdpp_options_set_model(h->options, design->model));
    TRY(cdpp_options_set_trend(h->options, design->trend));
    TRY(cdpp_options_set_geometry(h->options, design->geometry));
    if (design->is_separate)
        TRY(cdpp_options_set_intensities(h->options, CDPP_INTENSITIES_SEPARATE));
    return design->set_options ? design->set_options(h) : CDPP_OK;
}

/* The hard core would hold 0.4 points, which is a repulsion that most families can reach. Separate
 * patterns have 1, 1/2 and 3/2 times the usual count. */
static void add_patterns(struct specimen *s)
{
    const double volume = cdpp_window_volume(s->h.window);
    ck_ok(cdpp_rng_create(1, &s->h.rng));
    ck_ok(cdpp_dataset_create(&s->h.dataset));
    for (size_t l = 0; l < s->patterns; l++) {
        size_t count = POINTS / 2 * (s->design->is_separate ? (l + 1) % 3 + 1 : 2);
        double core = 0.4 * volume / (double)count / unit_ball_volume(s->dimension);
        add_spaced(s->h.dataset, s->h.window, count, pow(core, 1 / (double)s->dimension), s->h.rng);
    }
}

struct specimen specimen_of(const struct design *design, enum site site)
{
    struct specimen s = {.design = design,
                         .site = site,
                         .patterns = 1 + design->extra_patterns,
                         .here = {1.7, 1.6, 1.5},
                         .there = {1.7, 1.6, 1.5}};
    snprintf(s.name, sizeof s.name, "%s in %s", design->name, site_names[site]);
    ck_assert_uint_le(s.patterns, MOST_PATTERNS);
    ck_ok(make_window(site, &s.h.window));
    ck_ok(make_options(design, &s.h));
    s.dimension = cdpp_window_dimension(s.h.window);
    s.spacing = pow(cdpp_window_volume(s.h.window) / POINTS, 1 / (double)s.dimension);
    s.there[0] += s.spacing / 4;
    ck_ok(cdpp_window_create_box(s.dimension, (double[]){1.1, 1.1, 1.1}, (double[]){2.4, 2.4, 2.4},
                                 &s.part));
    add_patterns(&s);
    return s;
}

cdpp_status fit_specimen(const struct specimen *s, cdpp_likelihood_fit **fit)
{
    if (!s->design->is_built)
        return cdpp_likelihood_fit_create(s->h.dataset, s->h.options, fit);
    return cdpp_likelihood_fit_create_family(s->design->family,
                                             POINTS / cdpp_window_volume(s->h.window),
                                             s->spacing / 2, 2, s->h.window, fit);
}

void free_specimen(struct specimen *specimen)
{
    cdpp_window_free(specimen->part);
    free_handles(&specimen->h);
}
