/* The names of the enums that a fit reports. A program that prints these needs no table of its own,
 * which a later release would outgrow. */
#include <cdpp/likelihood_fit.h>

#define NAME_IN(names, value)                                                                      \
    ((size_t)(value) < sizeof(names) / sizeof *(names) && (names)[value] ? (names)[value]          \
                                                                         : "unknown")

const char *cdpp_status_name(cdpp_status status)
{
    static const char *const names[] = {
        [CDPP_OK] = "ok",
        [CDPP_ERROR_ARGUMENT] = "argument",
        [CDPP_ERROR_MEMORY] = "memory",
        [CDPP_ERROR_LIMIT] = "limit",
        [CDPP_ERROR_WINDOW] = "window",
        [CDPP_ERROR_OUTSIDE] = "outside",
        [CDPP_ERROR_DUPLICATE] = "duplicate",
        [CDPP_ERROR_DATA] = "data",
        [CDPP_ERROR_NUMERIC] = "numeric",
        [CDPP_ERROR_UNSUPPORTED] = "unsupported",
        [CDPP_ERROR_CANCELLED] = "cancelled",
        [CDPP_ERROR_CALLBACK] = "callback",
        [CDPP_ERROR_IO] = "io",
        [CDPP_ERROR_FORMAT] = "format",
    };
    return NAME_IN(names, status);
}

const char *cdpp_model_name(cdpp_model model)
{
    static const char *const names[] = {
        [CDPP_MODEL_AUTO] = "auto",
        [CDPP_MODEL_POISSON] = "poisson",
        [CDPP_MODEL_STATIONARY] = "stationary",
        [CDPP_MODEL_RKHS] = "rkhs",
        [CDPP_MODEL_FAMILY] = "family",
        [CDPP_MODEL_GIBBS] = "gibbs",
        [CDPP_MODEL_ANY] = "any",
    };
    return NAME_IN(names, model);
}

const char *cdpp_trend_name(cdpp_trend trend)
{
    static const char *const names[] = {
        [CDPP_TREND_AUTO] = "auto",
        [CDPP_TREND_NONE] = "none",
        [CDPP_TREND_LINEAR] = "linear",
        [CDPP_TREND_QUADRATIC] = "quadratic",
        [CDPP_TREND_COVARIATES] = "covariates",
        [CDPP_TREND_SMOOTH] = "smooth",
    };
    return NAME_IN(names, trend);
}

const char *cdpp_geometry_name(cdpp_geometry geometry)
{
    static const char *const names[] = {
        [CDPP_GEOMETRY_AUTO] = "auto",     [CDPP_GEOMETRY_NONE] = "none",
        [CDPP_GEOMETRY_LINEAR] = "linear", [CDPP_GEOMETRY_CONFORMAL] = "conformal",
        [CDPP_GEOMETRY_SMOOTH] = "smooth",
    };
    return NAME_IN(names, geometry);
}

const char *cdpp_stop_reason_name(cdpp_stop_reason reason)
{
    static const char *const names[] = {
        [CDPP_STOP_NONE] = "none",
        [CDPP_STOP_CONVERGED] = "converged",
        [CDPP_STOP_SMALL_CHANGE] = "small_change",
        [CDPP_STOP_MAX_ITERATIONS] = "max_iterations",
        [CDPP_STOP_ROUND_OFF] = "round_off",
    };
    return NAME_IN(names, reason);
}

const char *cdpp_family_name(cdpp_family family)
{
    static const char *const names[] = {
        [CDPP_FAMILY_GAUSS] = "gauss",       [CDPP_FAMILY_MATERN] = "matern",
        [CDPP_FAMILY_CAUCHY] = "cauchy",     [CDPP_FAMILY_BESSEL] = "bessel",
        [CDPP_FAMILY_POWEREXP] = "powerexp",
    };
    return NAME_IN(names, family);
}

const char *cdpp_kernel_type_name(cdpp_kernel_type type)
{
    static const char *const names[] = {
        [CDPP_KERNEL_GAUSSIAN] = "gaussian", [CDPP_KERNEL_LAPLACE] = "laplace",
        [CDPP_KERNEL_MATERN32] = "matern32", [CDPP_KERNEL_MATERN52] = "matern52",
        [CDPP_KERNEL_CALLBACK] = "callback",
    };
    return NAME_IN(names, type);
}

const char *cdpp_warning_name(cdpp_warning warning)
{
    static const char *const names[] = {
        [CDPP_WARNING_NO_REPULSION] = "no_repulsion",
        [CDPP_WARNING_MOST_REPULSION] = "most_repulsion",
        [CDPP_WARNING_NOT_CONVERGED] = "not_converged",
        [CDPP_WARNING_ESTIMATED_WINDOW] = "estimated_window",
        [CDPP_WARNING_DROPPED_POINTS] = "dropped_points",
        [CDPP_WARNING_RANK_CAPPED] = "rank_capped",
        [CDPP_WARNING_UNCALIBRATED] = "uncalibrated",
        [CDPP_WARNING_ROUNDED] = "rounded",
        [CDPP_WARNING_SEVERAL_WINDOWS] = "several_windows",
        [CDPP_WARNING_MISFIT] = "misfit",
        [CDPP_WARNING_UNEQUAL_COUNTS] = "unequal_counts",
        [CDPP_WARNING_NO_DATA] = "no_data",
        [CDPP_WARNING_OFFSET] = "offset",
        [CDPP_WARNING_IGNORED_OPTIONS] = "ignored_options",
        [CDPP_WARNING_UNMIXED] = "unmixed",
    };
    return NAME_IN(names, warning);
}
