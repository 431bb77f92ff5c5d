/* Settings for fitting, scoring and simulating. Each has a default, and a call ignores those
 * that do not concern it. A setter that fails changes nothing, and each can restore its default. */
#ifndef CDPP_OPTIONS_H
#define CDPP_OPTIONS_H

#include "kernel.h"
#include "raster.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_options cdpp_options;

typedef enum cdpp_model {
    CDPP_MODEL_AUTO = 0,       /* whichever of the next three predicts best */
    CDPP_MODEL_POISSON = 1,    /* no interaction */
    CDPP_MODEL_STATIONARY = 2, /* any isotropic kernel whose spectral density does not increase */
    CDPP_MODEL_RKHS = 3,       /* the model of Fanuel and Bardenet's paper */
    CDPP_MODEL_FAMILY = 4,     /* a cdpp_family: fitted, or built from given parameters */
    CDPP_MODEL_GIBBS =
        5,             /* no DPP: a learned pair potential, for more regular points. Since 1.2. */
    CDPP_MODEL_ANY = 6 /* the better of auto's choice and a Gibbs model. Since 1.2. */
} cdpp_model;

/* spatstat's parametric families, with its conventions for alpha and the shape. */
typedef enum cdpp_family {
    CDPP_FAMILY_GAUSS = 0,   /* no shape */
    CDPP_FAMILY_MATERN = 1,  /* shape nu, from 0.001 to 1000 */
    CDPP_FAMILY_CAUCHY = 2,  /* shape nu, from 0.001 to 1000 */
    CDPP_FAMILY_BESSEL = 3,  /* shape sigma, from 0 to 1000 */
    CDPP_FAMILY_POWEREXP = 4 /* shape nu, from 0.1 to 1000 */
} cdpp_family;

/* What the logarithm of the intensity is linear in. */
typedef enum cdpp_trend {
    CDPP_TREND_AUTO = 0, /* CDPP_MODEL_AUTO chooses one; other models take none */
    CDPP_TREND_NONE = 1,
    CDPP_TREND_LINEAR = 2,     /* the coordinates */
    CDPP_TREND_QUADRATIC = 3,  /* the coordinates, their squares and their products */
    CDPP_TREND_COVARIATES = 4, /* set by giving covariates */
    CDPP_TREND_SMOOTH = 5      /* cosines, smoothed as much as the points ask for. Since 1.1 */
} cdpp_trend;

/* The one-to-one map through which a stationary process is seen. Since 1.1. */
typedef enum cdpp_geometry {
    CDPP_GEOMETRY_AUTO = 0,   /* CDPP_MODEL_AUTO chooses among the rest; other models take none */
    CDPP_GEOMETRY_NONE = 1,   /* the same spacing everywhere, and in every direction */
    CDPP_GEOMETRY_LINEAR = 2, /* spacing that differs by direction; 2 or 3 dimensions */
    CDPP_GEOMETRY_CONFORMAL = 3, /* spacing that follows a gradient in the plane; on a line, any */
    CDPP_GEOMETRY_SMOOTH = 4     /* any smooth change of spacing and direction; 1 or 2 dimensions */
} cdpp_geometry;

/* Whether replicates have one intensity. Since 1.1. */
typedef enum cdpp_intensities {
    CDPP_INTENSITIES_AUTO = 0,     /* separate if the counts differ more than a DPP allows */
    CDPP_INTENSITIES_SHARED = 1,   /* one for all the patterns */
    CDPP_INTENSITIES_SEPARATE = 2, /* one each, with the same repulsion in units of spacing */
    CDPP_INTENSITIES_DEFAULT = 3   /* as if it had not been set. Since 1.2 */
} cdpp_intensities;

typedef enum cdpp_solver {
    CDPP_SOLVER_FACTORED = 0,   /* L-BFGS on a low-rank factor */
    CDPP_SOLVER_PICARD = 1,     /* the paper's regularised Picard iteration */
    CDPP_SOLVER_CLOSED_FORM = 2 /* the paper's appendix: one pattern, which is its own nodes */
} cdpp_solver;

typedef enum cdpp_quadrature {
    CDPP_QUADRATURE_AUTO = 0,   /* Gauss up to three dimensions, uniform above */
    CDPP_QUADRATURE_GAUSS = 1,  /* Gauss-Legendre, sized from the bandwidth */
    CDPP_QUADRATURE_UNIFORM = 2 /* the paper's random nodes, drawn from the seed */
} cdpp_quadrature;

typedef enum cdpp_warning {
    CDPP_WARNING_NO_REPULSION = 1,     /* the points cluster, which no DPP describes */
    CDPP_WARNING_MOST_REPULSION = 2,   /* the fit is as repulsive as a DPP can be */
    CDPP_WARNING_NOT_CONVERGED = 3,    /* the solver stopped short of an optimum */
    CDPP_WARNING_ESTIMATED_WINDOW = 4, /* the window was estimated from the points */
    CDPP_WARNING_DROPPED_POINTS = 5,   /* duplicates or points outside were dropped */
    CDPP_WARNING_RANK_CAPPED = 6,      /* the cap on rank left part of the kernel out */
    CDPP_WARNING_UNCALIBRATED = 7,     /* the fit expects far fewer points than it saw */
    CDPP_WARNING_ROUNDED = 8,          /* the coordinates lie on a grid. Since 1.1. */
    CDPP_WARNING_SEVERAL_WINDOWS = 9,  /* the fit keeps only the first of them. Since 1.1. */
    CDPP_WARNING_MISFIT = 10,          /* structure remains that no model took up. Since 1.1. */
    CDPP_WARNING_UNEQUAL_COUNTS = 11,  /* counts differ too much for one intensity. Since 1.1. */
    CDPP_WARNING_NO_DATA = 12, /* a raster seems to hold a marker such as -9999. Since 1.2. */
    CDPP_WARNING_OFFSET = 13,  /* an offset seems not to be a logarithm. Since 1.2. */
    CDPP_WARNING_IGNORED_OPTIONS = 14, /* some belong to another model. Since 1.2. */
    CDPP_WARNING_UNMIXED = 15          /* a Gibbs model is too near a crystal to draw. Since 1.2. */
} cdpp_warning;

/** A short static name for `model`, such as "stationary"; "unknown" for any other value. */
CDPP_API const char *cdpp_model_name(cdpp_model model);

/** A short static name for `trend`, such as "linear"; "unknown" for any other value. */
CDPP_API const char *cdpp_trend_name(cdpp_trend trend);

/** A short static name for `geometry`, such as "conformal"; "unknown" for any other value. Since
 * 1.1. */
CDPP_API const char *cdpp_geometry_name(cdpp_geometry geometry);

/** A short static name for `family`, such as "matern"; "unknown" for any other value. Since 1.2. */
CDPP_API const char *cdpp_family_name(cdpp_family family);

/** A short static name for `type`, such as "laplace"; "unknown" for any other value. Since 1.2. */
CDPP_API const char *cdpp_kernel_type_name(cdpp_kernel_type type);

/** A short static name for `warning`, such as "rounded"; "unknown" for any other value. Since 1.2.
 */
CDPP_API const char *cdpp_warning_name(cdpp_warning warning);

/* Callbacks run only on the thread that called the library, and must return to it. */

/** Hears that `fraction`, from 0 to 1, of a stage such as "tuning" is done. */
typedef void (*cdpp_progress_callback)(void *user, const char *stage, double fraction);

/** Returns non-zero to end the call in progress with CDPP_ERROR_CANCELLED. */
typedef int (*cdpp_cancel_callback)(void *user);

/** Hears each warning of a new fit. The fit keeps them too. */
typedef void (*cdpp_warning_callback)(void *user, cdpp_warning warning, const char *message);

/** Sets `values[i * covariates + j]` to covariate j at point i, for any points of a window in use,
 * and returns 0; any other result fails the call in progress with CDPP_ERROR_CALLBACK. */
typedef int (*cdpp_covariate_callback)(void *user, size_t dimension, const double *points,
                                       size_t count, size_t covariates, double *values);

/** The defaults. The caller frees `*options`. */
CDPP_API cdpp_status cdpp_options_create(cdpp_options **options);

/** A copy that is independent of `options`, with the same callbacks and user pointers. The caller
 * frees `*copy`. Since 1.2. */
CDPP_API cdpp_status cdpp_options_create_copy(const cdpp_options *options, cdpp_options **copy);

/** Frees the options. Nothing that was made with them needs them. */
CDPP_API void cdpp_options_free(cdpp_options *options);

/* The model */

/** The model to fit. Default: CDPP_MODEL_AUTO, which becomes CDPP_MODEL_RKHS once a kernel or
 * lambda is set. CDPP_MODEL_FAMILY is set by cdpp_options_set_family instead. */
CDPP_API cdpp_status cdpp_options_set_model(cdpp_options *options, cdpp_model model);

/** Makes the model CDPP_MODEL_FAMILY, and fits that family by maximum likelihood, with any trend
 * and geometry that are set. Since 1.1. */
CDPP_API cdpp_status cdpp_options_set_family(cdpp_options *options, cdpp_family family);

/** Holds a family's alpha, in the data's units; NaN, the default, leaves it to the fit. Fitting
 * gives CDPP_ERROR_DATA, with the largest valid alpha, if the points are too dense. Since 1.1. */
CDPP_API cdpp_status cdpp_options_set_alpha(cdpp_options *options, double alpha);

/** Holds a family's shape; NaN, the default, leaves it to the fit. Fitting gives
 * CDPP_ERROR_ARGUMENT if it is outside the family's range. Since 1.1. */
CDPP_API cdpp_status cdpp_options_set_shape(cdpp_options *options, double shape);

/** Holds a family's intensity; NaN, the default, leaves it to the fit. Fitting gives
 * CDPP_ERROR_UNSUPPORTED beside a trend, a geometry or separate intensities. Since 1.1. */
CDPP_API cdpp_status cdpp_options_set_intensity(cdpp_options *options, double intensity);

/** The trend of any model but the paper's. Default: CDPP_TREND_AUTO. It takes the place of a
 * covariate callback. Rasters are removed by CDPP_TREND_NONE, and kept by CDPP_TREND_AUTO.
 * CDPP_ERROR_UNSUPPORTED: any other trend beside rasters. */
CDPP_API cdpp_status cdpp_options_set_trend(cdpp_options *options, cdpp_trend trend);

/** A trend in 1 to 32 covariates of the caller's; leave out the constant. `user` must outlive every
 * fit made or loaded with it. It takes the place of any rasters. Since 1.2, 0 and NULL remove
 * covariates of either form. */
CDPP_API cdpp_status cdpp_options_set_covariates(cdpp_options *options, size_t covariates,
                                                 cdpp_covariate_callback callback, void *user);

/** Adds a raster to the trend's covariates, of which there may be 32. Its name has 1 to 255 bytes
 * of printable UTF-8, and differs from the others'. A fit keeps the rasters, and is saved with
 * them. Fitting, scoring or sampling gives CDPP_ERROR_DATA where a raster has no value in the
 * window, and fitting also where covariates are collinear. CDPP_ERROR_UNSUPPORTED: a callback or
 * another trend is set. CDPP_ERROR_LIMIT: there are 32 already. Since 1.1. */
CDPP_API cdpp_status cdpp_options_add_covariate(cdpp_options *options, const char *name,
                                                const cdpp_raster *raster);

/** As cdpp_options_add_covariate, for a known part of the log intensity, such as the logarithm of a
 * population's density. Its coefficient is held at 1. Since 1.1. */
CDPP_API cdpp_status cdpp_options_add_offset(cdpp_options *options, const char *name,
                                             const cdpp_raster *raster);

/** The geometry of a stationary model or a family. Default: CDPP_GEOMETRY_AUTO. Since 1.1. */
CDPP_API cdpp_status cdpp_options_set_geometry(cdpp_options *options, cdpp_geometry geometry);

/** Whether each of several patterns has an intensity of its own. The paper's model always shares
 * one, and fitting it with CDPP_INTENSITIES_SEPARATE gives CDPP_ERROR_UNSUPPORTED.
 * Default: CDPP_INTENSITIES_AUTO under CDPP_MODEL_AUTO, else CDPP_INTENSITIES_SHARED. Since 1.1. */
CDPP_API cdpp_status cdpp_options_set_intensities(cdpp_options *options,
                                                  cdpp_intensities intensities);

/* The paper's model. With both a kernel and lambda it is the paper's estimator untouched. Whichever
 * is left out is tuned, and the fit is then calibrated. A fit of any other model warns of those of
 * these options that are not at their defaults, as one that is no family does of a family's. */

/** Fixes the kernel and its bandwidth. Since 1.2, NULL restores the default. */
CDPP_API cdpp_status cdpp_options_set_kernel(cdpp_options *options, const cdpp_kernel *kernel);

/** Chooses a built-in kernel whose bandwidth is to be tuned, in place of any fixed kernel. Default:
 * CDPP_KERNEL_GAUSSIAN. */
CDPP_API cdpp_status cdpp_options_set_kernel_type(cdpp_options *options, cdpp_kernel_type type);

/** Fixes the penalty on the trace, which is above zero and free of units. Since 1.2, NaN
 * leaves it to tuning again. */
CDPP_API cdpp_status cdpp_options_set_lambda(cdpp_options *options, double lambda);

/** Non-zero adds a Poisson background and a scale even where nothing is tuned. Default: 0. */
CDPP_API cdpp_status cdpp_options_set_calibrate(cdpp_options *options, int calibrate);

/** The solver. Default: CDPP_SOLVER_FACTORED. */
CDPP_API cdpp_status cdpp_options_set_solver(cdpp_options *options, cdpp_solver solver);

/** Where the pivoted Cholesky factorisation stops, as a share in [0, 1) of the kernel's diagonal.
 * Zero is the paper's full factorisation, with 1e-10 added to the diagonal. By default it is chosen
 * from the kernel and the data, which NaN restores since 1.2. */
CDPP_API cdpp_status cdpp_options_set_rank_tolerance(cdpp_options *options, double tolerance);

/** A cap on the rank of that factorisation; 0, the default, chooses one from the data. */
CDPP_API cdpp_status cdpp_options_set_max_rank(cdpp_options *options, size_t rank);

/** How integrals over the window are taken, in place of any nodes of the caller's. `count` is the
 * number of nodes (about that many for Gauss); 0 chooses it. Default: CDPP_QUADRATURE_AUTO, 0. */
CDPP_API cdpp_status cdpp_options_set_quadrature(cdpp_options *options, cdpp_quadrature quadrature,
                                                 size_t count);

/** The caller's own quadrature nodes. `weights` are positive and are scaled to sum to 1; NULL makes
 * them equal. Since 1.2, a NULL `nodes` with a `count` of 0 undoes this setter and the last. */
CDPP_API cdpp_status cdpp_options_set_nodes(cdpp_options *options, size_t dimension,
                                            const double *nodes, const double *weights,
                                            size_t count);

/* Any work */

/** The solver's stopping tolerance, above zero. By default each solver has its own, which NaN
 * restores since 1.2. */
CDPP_API cdpp_status cdpp_options_set_tolerance(cdpp_options *options, double tolerance);

/** The most iterations that a solver takes; 0, the default, leaves it to the solver. */
CDPP_API cdpp_status cdpp_options_set_max_iterations(cdpp_options *options, size_t iterations);

/** The number of simulations for an envelope, a bootstrap or a test; 0, the default, leaves it to
 * them. */
CDPP_API cdpp_status cdpp_options_set_simulations(cdpp_options *options, size_t simulations);

/** Nonzero makes a sampler that is created with these options exact at any size, in cubic time.
 * Default: 0, under which large windows are drawn in tiles. Since 1.1. */
CDPP_API cdpp_status cdpp_options_set_exact_draws(cdpp_options *options, int exact);

/** The seed of uniform nodes, envelopes and bootstraps. Default: 1. */
CDPP_API cdpp_status cdpp_options_set_seed(cdpp_options *options, uint64_t seed);

/** The most threads to use; 0 is one for each processor. Default: 1. Work stays on the calling
 * thread while cdpp_blas_threads() is above 1, with a serial build of OpenBLAS, in a forked child,
 * where a kernel or covariate callback takes part, and in a build without OpenMP. Results do not
 * depend on it, beyond rounding. */
CDPP_API cdpp_status cdpp_options_set_threads(cdpp_options *options, size_t threads);

/** Work that is estimated to need more than `bytes` fails with CDPP_ERROR_LIMIT before it
 * allocates them. Default: 8 GiB, which 0 restores since 1.2. */
CDPP_API cdpp_status cdpp_options_set_memory_limit(cdpp_options *options, uint64_t bytes);

/** Whom to tell of progress; NULL, the default, is nobody. */
CDPP_API cdpp_status cdpp_options_set_progress(cdpp_options *options,
                                               cdpp_progress_callback callback, void *user);

/** Whom to ask whether to stop; NULL, the default, is nobody. */
CDPP_API cdpp_status cdpp_options_set_cancel(cdpp_options *options, cdpp_cancel_callback callback,
                                             void *user);

/** Whom to tell of warnings; NULL, the default, is nobody. */
CDPP_API cdpp_status cdpp_options_set_warning(cdpp_options *options, cdpp_warning_callback callback,
                                              void *user);

CDPP_END_DECLARATIONS

#endif
