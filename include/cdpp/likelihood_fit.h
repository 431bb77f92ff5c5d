/* A fitted model, seen through its likelihood. A fit never changes. */
#ifndef CDPP_LIKELIHOOD_FIT_H
#define CDPP_LIKELIHOOD_FIT_H

#include "conclusions.h"
#include "dataset.h"
#include "estimates.h"
#include "options.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_likelihood_fit cdpp_likelihood_fit;

typedef enum cdpp_stop_reason {
    CDPP_STOP_NONE = 0,           /* no solver ran: the model was given, or has a closed form */
    CDPP_STOP_CONVERGED = 1,      /* at an optimum, to the tolerance */
    CDPP_STOP_SMALL_CHANGE = 2,   /* the paper's rule for Picard, which can stop short */
    CDPP_STOP_MAX_ITERATIONS = 3, /* out of iterations */
    CDPP_STOP_ROUND_OFF = 4       /* rounding allowed no further step */
} cdpp_stop_reason;

/* The numbers that describe a model. Each is one number unless it says otherwise. */
typedef enum cdpp_parameter {
    /* Every model */
    CDPP_PARAMETER_BACKGROUND = 0, /* the Poisson part's intensity, before any trend thins it */

    /* The paper's model: a(x,y) = sum_ij k(x,z_i) (F F^T)_ij k(z_j,y), in the data's units */
    CDPP_PARAMETER_KERNEL_TYPE = 100, /* a cdpp_kernel_type */
    CDPP_PARAMETER_SIGMA = 101,       /* the bandwidth, or one for each axis */
    CDPP_PARAMETER_LAMBDA = 102,
    CDPP_PARAMETER_SCALE = 103,      /* what calibration multiplied a(x,y) by; 1 without it */
    CDPP_PARAMETER_RANK = 104,       /* the number of columns of F */
    CDPP_PARAMETER_TRACE = 105,      /* the paper's Tr B, before calibration */
    CDPP_PARAMETER_OPTIMALITY = 106, /* 0 at a first-order optimum over all ranks, else above */
    CDPP_PARAMETER_FEATURES = 107,   /* the rank of the Gram matrix's factorisation */
    CDPP_PARAMETER_RESIDUAL = 108,   /* the largest share of k(x,x) that it leaves out */
    CDPP_PARAMETER_CENTRES = 109,    /* the points z_i */
    CDPP_PARAMETER_FACTOR = 110,     /* F, with a row for each centre; it includes the scale */
    CDPP_PARAMETER_TUNING = 111,     /* rows of sigma, lambda and held-out log-likelihood */

    /* Poisson, stationary and family models */
    CDPP_PARAMETER_INTENSITY = 200, /* before any trend thins it */
    CDPP_PARAMETER_RADII = 201,     /* the spectral density is a sum of balls of these radii... */
    CDPP_PARAMETER_WEIGHTS = 202,   /* ...and these heights */
    CDPP_PARAMETER_TREND = 203,     /* the log intensity's coefficients: of 1, then of x, y, z, then
                                       of xx, xy, xz, yy, yz, zz, measured from the centre of the
                                       window's bounding box; or of 1, then of each covariate */
    CDPP_PARAMETER_FAMILY = 204,    /* a cdpp_family */
    CDPP_PARAMETER_ALPHA = 205,
    CDPP_PARAMETER_SHAPE = 206,

    /* Replicates with an intensity each, where all else describes a pattern at the mean intensity.
     * Since 1.1. */
    CDPP_PARAMETER_RELATIVE_INTENSITIES = 300, /* each fitted pattern's, over the mean */
    CDPP_PARAMETER_INTENSITY_SPREAD = 301      /* the standard deviation of the log intensity */
} cdpp_parameter;

/* Making a fit */

/** Fits a model. With NULL options it is the one that predicts best. The caller frees `*fit`.
 * CDPP_ERROR_DATA: there is no point at all, or the data cannot support the model asked for.
 * CDPP_ERROR_UNSUPPORTED: that model does not exist in this dimension, or with these options.
 * Also CDPP_ERROR_LIMIT, CDPP_ERROR_NUMERIC, CDPP_ERROR_CALLBACK and CDPP_ERROR_CANCELLED. */
CDPP_API cdpp_status cdpp_likelihood_fit_create(const cdpp_dataset *dataset,
                                                const cdpp_options *options,
                                                cdpp_likelihood_fit **fit);

/** The model of one pattern of a dataset. Where replicates have an intensity each, it has that
 * pattern's window, and the intensity that expects its count; any other model stays as it is. Like
 * a family that was built, it has no record of a fitting. The caller frees `*own`. Since 1.1.
 * CDPP_ERROR_DATA, CDPP_ERROR_CALLBACK: the model has no intensity in that window. */
CDPP_API cdpp_status cdpp_likelihood_fit_create_for_pattern(const cdpp_likelihood_fit *fit,
                                                            const cdpp_dataset *dataset,
                                                            size_t pattern,
                                                            cdpp_likelihood_fit **own);

/** A member of a parametric family, in a window of 1 to 3 dimensions. The caller frees `*fit`.
 * CDPP_ERROR_ARGUMENT, with the largest valid alpha: no DPP has these parameters. For the
 * Bessel family that limit differs from spatstat 3.0's, which is wrong in 1 and 3 dimensions. */
CDPP_API cdpp_status cdpp_likelihood_fit_create_family(cdpp_family family, double intensity,
                                                       double alpha, double shape,
                                                       const cdpp_window *window,
                                                       cdpp_likelihood_fit **fit);

/** Frees the fit. Whatever was made from it stays valid. */
CDPP_API void cdpp_likelihood_fit_free(cdpp_likelihood_fit *fit);

/* Using it */

/** Sets `scores[i]` to the log-likelihood of pattern i: -infinity for probability zero, and
 * N log(rho) - rho |W| under a Poisson model. `*exact`, unless `exact` is NULL, becomes 0 if a
 * pattern was so large that it was scored tile after tile, or so crowded that rounding
 * spoils its score, or if a covariate is too rough for a score to be right to 0.1, or if the
 * paper's model was normalised on random nodes or on the caller's; else 1.
 * CDPP_ERROR_UNSUPPORTED: the paper's model was given a window other than its own.
 * Also CDPP_ERROR_LIMIT, CDPP_ERROR_NUMERIC, CDPP_ERROR_CALLBACK and CDPP_ERROR_CANCELLED. */
CDPP_API cdpp_status cdpp_likelihood_fit_score(const cdpp_likelihood_fit *fit,
                                               const cdpp_dataset *dataset,
                                               const cdpp_options *options, double *scores,
                                               int *exact);

/** The same, and unless `errors` is NULL, sets `errors[i]` to the Monte Carlo standard error of
 * `scores[i]`. That is 0 but for a Gibbs model, whose scores follow the options' seed and are never
 * `exact`. Patterns in one window share a part of their error. Since 1.2. */
CDPP_API cdpp_status cdpp_likelihood_fit_score_with_errors(const cdpp_likelihood_fit *fit,
                                                           const cdpp_dataset *dataset,
                                                           const cdpp_options *options,
                                                           double *scores, double *errors,
                                                           int *exact);

/** Sets `values[i]` to the likelihood kernel a(x_i, y_i) on the fit's window, without the Poisson
 * background. CDPP_ERROR_LIMIT: a stationary model's window is too large to treat whole.
 * Also CDPP_ERROR_NUMERIC and CDPP_ERROR_CALLBACK. */
CDPP_API cdpp_status cdpp_likelihood_fit_evaluate(const cdpp_likelihood_fit *fit, const double *x,
                                                  const double *y, size_t count, double *values);

/** The Fredholm determinant log det(I + L) on the fit's window, without the Poisson background. The
 * paper's model uses the quadrature or nodes that `options` sets, or else those it was fitted with.
 * Errors: those of cdpp_likelihood_fit_evaluate, and CDPP_ERROR_CANCELLED. */
CDPP_API cdpp_status cdpp_likelihood_fit_log_determinant(const cdpp_likelihood_fit *fit,
                                                         const cdpp_options *options,
                                                         double *value);

/** The paper's Theorem 1: with probability 1 - 2 delta, the log-determinant from `nodes` uniform
 * nodes is within `*bound` = log det(I + c_n A) of the true one. `delta` is in (0, 1/2).
 * CDPP_ERROR_UNSUPPORTED: this is not the paper's model. */
CDPP_API cdpp_status cdpp_likelihood_fit_log_determinant_bound(const cdpp_likelihood_fit *fit,
                                                               size_t nodes, double delta,
                                                               double *c_n, double *bound);

/* What it is */

/** The model that was fitted or chosen; CDPP_MODEL_AUTO only for NULL. */
CDPP_API cdpp_model cdpp_likelihood_fit_model(const cdpp_likelihood_fit *fit);

/** The model's trend; CDPP_TREND_AUTO only for NULL. */
CDPP_API cdpp_trend cdpp_likelihood_fit_trend(const cdpp_likelihood_fit *fit);

/** What number `index` of CDPP_PARAMETER_TREND multiplies: "intercept" for the first, and then "x",
 * "y", "xx", "xy" and so on, or the rasters' names, or "c1", "c2" and so on for a callback's
 * covariates. A smooth trend has no such numbers. Since 1.1. */
CDPP_API const char *cdpp_likelihood_fit_trend_term(const cdpp_likelihood_fit *fit, size_t index);

/** The model's geometry; CDPP_GEOMETRY_AUTO only for NULL. Since 1.1. */
CDPP_API cdpp_geometry cdpp_likelihood_fit_geometry(const cdpp_likelihood_fit *fit);

/** The fit's window, borrowed: that of the first pattern. */
CDPP_API const cdpp_window *cdpp_likelihood_fit_window(const cdpp_likelihood_fit *fit);

/** How many numbers a parameter holds; 0 if this model does not have it. */
CDPP_API size_t cdpp_likelihood_fit_parameter_size(const cdpp_likelihood_fit *fit,
                                                   cdpp_parameter parameter);

/** Copies a parameter into `values`, which has room for `capacity` numbers: its size, or more.
 * CDPP_ERROR_UNSUPPORTED: this model does not have it. */
CDPP_API cdpp_status cdpp_likelihood_fit_parameter(const cdpp_likelihood_fit *fit,
                                                   cdpp_parameter parameter, double *values,
                                                   size_t capacity);

/** The fit's estimates, borrowed: "intensity", "strength" and "radius"; where the model has them,
 * "alpha", "shape", "anisotropy_ratio" and "anisotropy_angle"; and last each coefficient, named as
 * by cdpp_likelihood_fit_trend_term. The intensity is the mean over the window. The strength, from
 * 0 to 1, is the number of neighbours that a point displaces, and the radius is that of the ball
 * that would hold them. The intensity and the coefficients have standard errors and intervals that
 * allow for repulsion, unless the model was built, or saved by version 1.0. Since 1.1. */
CDPP_API const cdpp_estimates *cdpp_likelihood_fit_estimates(const cdpp_likelihood_fit *fit);

/** The model's repulsion in words, borrowed: how strong it is, and how far it reaches. There are
 * none if the strength is not known. Since 1.2. */
CDPP_API const cdpp_conclusions *cdpp_likelihood_fit_conclusions(const cdpp_likelihood_fit *fit);

/* How the fitting went */

/** Succeeds if `dataset` is the one that was fitted. The order of its patterns and points does not
 * matter, nor errors of a thousandth of the points' spacing. Its counts must be the same, and its
 * windows' volume to 1%. Places are not compared if either dataset was jittered, and a fit that was
 * saved before 1.2 knows only the counts. Since 1.2.
 * CDPP_ERROR_DATA: it is another. CDPP_ERROR_UNSUPPORTED: the model was built, and not fitted. */
CDPP_API cdpp_status cdpp_likelihood_fit_check_data(const cdpp_likelihood_fit *fit,
                                                    const cdpp_dataset *dataset);

/** The log-likelihood of all the fitted patterns together: the sum of their scores, to about 0.1
 * for each hundred points. A pattern that was fitted in tiles gives the sum over those, which is
 * lower. Replicates with an intensity each are taken at their own, which count among the degrees of
 * freedom, and the figure then includes Cox and Reid's term: log(phi) / 2 for each intensity beyond
 * the first, where phi is a count's variance over its mean. NaN if it is not known, as for a family
 * that was built. Since 1.1. */
CDPP_API double cdpp_likelihood_fit_log_likelihood(const cdpp_likelihood_fit *fit);

/** The effective degrees of freedom: the number of parameters, with a penalised one counting for
 * less than 1. NaN if it is not known. Since 1.1. */
CDPP_API double cdpp_likelihood_fit_df(const cdpp_likelihood_fit *fit);

/** The number of patterns that were fitted; 0 for a family that was built. */
CDPP_API size_t cdpp_likelihood_fit_pattern_count(const cdpp_likelihood_fit *fit);

/** Their mean number of points; NaN for a family that was built. */
CDPP_API double cdpp_likelihood_fit_mean_count(const cdpp_likelihood_fit *fit);

/** What the solver minimised. For the paper's model it is the paper's objective, free of units; for
 * the others, minus the log-likelihood per pattern, which a stationary model penalises for
 * roughness; NaN for a family that was built. */
CDPP_API double cdpp_likelihood_fit_objective(const cdpp_likelihood_fit *fit);

/** The number of iterations that the solver took. */
CDPP_API size_t cdpp_likelihood_fit_iterations(const cdpp_likelihood_fit *fit);

/** The objective after each of those iterations, borrowed. */
CDPP_API const double *cdpp_likelihood_fit_history(const cdpp_likelihood_fit *fit);

/** Why the solver stopped. */
CDPP_API cdpp_stop_reason cdpp_likelihood_fit_stop_reason(const cdpp_likelihood_fit *fit);

/** A short static name for `reason`, such as "converged"; "unknown" for any other value. */
CDPP_API const char *cdpp_stop_reason_name(cdpp_stop_reason reason);

/** The number of warnings. */
CDPP_API size_t cdpp_likelihood_fit_warning_count(const cdpp_likelihood_fit *fit);

/** What a warning is about. */
CDPP_API cdpp_warning cdpp_likelihood_fit_warning(const cdpp_likelihood_fit *fit, size_t index);

/** A warning's text, borrowed. */
CDPP_API const char *cdpp_likelihood_fit_warning_message(const cdpp_likelihood_fit *fit,
                                                         size_t index);

/** A sentence, borrowed, on why CDPP_MODEL_AUTO chose this model; "" if it had no say. */
CDPP_API const char *cdpp_likelihood_fit_choice(const cdpp_likelihood_fit *fit);

/** A phrase, borrowed, on how the model varies across its window, such as "spacing is 2.4 times
 * wider along 30 degrees"; "" if it does not, or if that is not known. It adds that a trend may be
 * chance if no coefficient differs clearly from 0. Since 1.1. */
CDPP_API const char *cdpp_likelihood_fit_finding(const cdpp_likelihood_fit *fit);

/** The number of candidates that CDPP_MODEL_AUTO compared or skipped. */
CDPP_API size_t cdpp_likelihood_fit_candidate_count(const cdpp_likelihood_fit *fit);

/** A candidate's name, borrowed, such as "stationary" or "stationary+linear". */
CDPP_API const char *cdpp_likelihood_fit_candidate_name(const cdpp_likelihood_fit *fit,
                                                        size_t index);

/** A candidate's held-out or penalised log-likelihood per pattern; NaN if it was skipped. */
CDPP_API double cdpp_likelihood_fit_candidate_score(const cdpp_likelihood_fit *fit, size_t index);

/** A few words, borrowed, on how a candidate was scored or why it was skipped. */
CDPP_API const char *cdpp_likelihood_fit_candidate_note(const cdpp_likelihood_fit *fit,
                                                        size_t index);

/* Keeping it. Every later release reads what this one writes. Release 1.0 reads only the fits that
 * it made itself. */

/** The number of bytes that cdpp_likelihood_fit_save_bytes writes. */
CDPP_API size_t cdpp_likelihood_fit_saved_size(const cdpp_likelihood_fit *fit);

/** Writes the fit into `bytes`, which has room for `capacity`: its saved size, or more. */
CDPP_API cdpp_status cdpp_likelihood_fit_save_bytes(const cdpp_likelihood_fit *fit, void *bytes,
                                                    size_t capacity);

/** Writes the fit to a temporary file beside `path`, and renames that. It follows symbolic links,
 * and keeps an old file's mode, and its owner and group where the user may set them.
 * CDPP_ERROR_IO: it could not, and any old file at `path` is whole. */
CDPP_API cdpp_status cdpp_likelihood_fit_save(const cdpp_likelihood_fit *fit, const char *path);

/** Reads a saved fit. One that was made with a kernel or covariate callback needs the same callback
 * in `options`. The caller frees `*fit`.
 * Since 1.2, rasters in `options` replace the saved ones if they are the same covariates and
 * offsets, by name and in order. The coefficients stay, so a trend can be carried to other ground.
 * CDPP_ERROR_FORMAT: the bytes are not a model, are damaged, or come from a newer format.
 * CDPP_ERROR_CALLBACK: the callback is missing. */
CDPP_API cdpp_status cdpp_likelihood_fit_load_bytes(const void *bytes, size_t size,
                                                    const cdpp_options *options,
                                                    cdpp_likelihood_fit **fit);

/** As cdpp_likelihood_fit_load_bytes, from a file. CDPP_ERROR_IO: it could not be read.
 * CDPP_ERROR_LIMIT: it is larger than the memory limit. */
CDPP_API cdpp_status cdpp_likelihood_fit_load(const char *path, const cdpp_options *options,
                                              cdpp_likelihood_fit **fit);

CDPP_END_DECLARATIONS

#endif
