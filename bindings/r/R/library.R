# Calls of the library. A fit holds the library's saved bytes and no pointer, so saveRDS and readRDS
# just work.

# The position of a name is its value in C, from 0.
enums <- list(
  model = c("auto", "poisson", "stationary", "rkhs", "family", "gibbs", "any"),
  family = c("gauss", "matern", "cauchy", "bessel", "powerexp"),
  trend = c("auto", "none", "linear", "quadratic", "covariates", "smooth"),
  geometry = c("auto", "none", "linear", "conformal", "smooth"),
  intensities = c("auto", "shared", "separate"),
  duplicates = c("refuse", "drop", "jitter"),
  outside = c("refuse", "drop"),
  kernel = c("gaussian", "laplace", "matern32", "matern52"),
  solver = c("factored", "picard", "closed-form"),
  quadrature = c("auto", "gauss", "uniform"),
  summary = c("K", "L", "pcf", "G"),
  pair_function = c("correlation", "likelihood", "pcf")
)

enum_value <- function(value, enum) {
  if (!is.null(value)) match(choose_one(value, enums[[enum]], enum), enums[[enum]]) - 1L
}

session_options <- function() {
  list(
    threads = whole_number(getOption("cdpp.threads", 2), "the option cdpp.threads"),
    memory_limit = whole_number(getOption("cdpp.memory"), "the option cdpp.memory", 1, 2^53),
    progress = isTRUE(getOption("cdpp.progress"))
  )
}

request <- function(operation, ..., options = list()) {
  options <- c(options, session_options())
  if (options[["progress"]]) on.exit(cat(strrep(" ", 21), "\r", sep = "", file = stderr()))
  .Call(C_request, list(operation = operation, options = options, ...))
}

# The C code calls this where the library has failed. The status is the library's name for why.
raise_error <- function(message, status) {
  stop(errorCondition(message, status = status, class = c("cdpp_error", "simpleError")))
}

# A request of a fit. Replicates with covariates of their own lie side by side in its coordinates
# (see side-by-side.R), and a place or a window is one in the first of them.
ask <- function(fit, operation, ..., patterns = NULL, given = NULL, window = NULL, x = NULL,
                y = NULL, options = list()) {
  shift <- shift_of(fit)
  if (!is.null(given)) given <- one_pattern(given, "given")
  options$rasters <- rasters_for(fit, patterns, given, window, cbind(x, y))
  request(
    operation, ...,
    options = options, bytes = fit$bytes, duplicates = fit$drop,
    patterns = if (!is.null(patterns)) pack_patterns(patterns, fit[["shifts"]]),
    given = if (!is.null(given)) pack_patterns(given, list(shift)),
    window = if (!is.null(window)) pack_window(window, shift),
    x = if (!is.null(x)) x + shift, y = if (!is.null(y)) y + shift
  )
}

shift_of <- function(fit) fit[["shifts"]][[1]] %or% 0

describe <- function(fit) request("describe", bytes = fit$bytes)

# The library's table of estimates. Its covariance is an attribute.
estimates_table <- function(estimates) {
  known <- lapply(Filter(is.numeric, estimates), function(one) replace(one, is.nan(one), NA))
  table <- data.frame(known[c("value", "se", "lower", "upper")], censored = estimates$censored)
  rownames(table) <- make.unique(estimates$name)
  structure(table, covariance = matrix(known$covariance, nrow(table)))
}
