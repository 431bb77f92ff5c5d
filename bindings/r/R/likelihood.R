# The log-likelihood, and what is made of it.

logLik.cdpp <- function(object, newdata = NULL, ..., given = NULL, seed = 1) {
  # Version 1.0 took any argument, so these slips are no error.
  for (name in intersect(names(list(...)), c("X", "data", "covariates", "new.coef"))) {
    warn("logLik does not use %s: other patterns go in newdata", name)
  }
  facts <- describe(object)
  patterns <- patterns_or(newdata, object, "logLik")
  options <- simulation_options(NULL, seed)
  result <- ask(object, "score", patterns = patterns, given = given, options = options)
  if (!result$exact && !is_gibbs(object)) {
    warn("a pattern is so large or so crowded, or a raster so rough, that a score is approximate")
  }
  # Patterns in one window share a part of their error, so the errors add, and not their squares.
  structure(
    sum(result$scores),
    df = facts$df, nobs = sum(counts_of(patterns)), se = if (is_gibbs(object)) sum(result$se),
    class = "logLik"
  )
}

nobs.cdpp <- function(object, ...) {
  if (!is.null(object[["patterns"]])) {
    return(sum(counts_of(object$patterns)))
  }
  facts <- describe(object)
  if (facts$pattern_count == 0) fail("this model was built from parameters, and not from points")
  as.integer(round(facts$pattern_count * facts$mean_count))
}

# Version 1.0 did not record them, so they are then those of the same model fitted again.
degrees_of_freedom <- function(fit, need, facts = describe(fit)) {
  if (!is.na(facts$df)) {
    return(facts$df)
  }
  if (facts$model == "rkhs") {
    fail("%s has no meaning for rkhs: compare logLik(fit, newdata) on patterns held out", need)
  }
  if (facts$pattern_count == 0) fail("%s has no meaning for a model that was not fitted", need)
  patterns_of(fit, need)
  describe(suppressWarnings(update(fit, model = facts$model, trend = facts$trend)))$df
}

# That which the degrees of freedom go with. A score takes replicates' own intensities for random,
# and the fit takes them for parameters.
fitted_likelihood <- function(fit, facts = describe(fit)) {
  is_separate <- !is.null(facts$parameters[["relative_intensities"]])
  if (is_separate || is.null(fit[["patterns"]])) facts$log_likelihood else as.numeric(logLik(fit))
}

extractAIC.cdpp <- function(fit, scale = 0, k = 2, ...) {
  df <- degrees_of_freedom(fit, "AIC")
  c(df, k * df - 2 * fitted_likelihood(fit))
}

# One number for one fit, and a table for several.
criterion <- function(name, fits, expressions, k) {
  table <- vapply(fits, extractAIC, c(0, 0), k = k)
  if (length(fits) == 1) {
    return(table[2])
  }
  if (length(unique(vapply(fits, nobs, 0))) > 1) warn("the fits have different numbers of points")
  labels <- make.unique(vapply(as.list(expressions)[-1], one_line, ""))
  setNames(data.frame(t(table), row.names = labels), c("df", name))
}

AIC.cdpp <- function(object, ..., k = 2) {
  criterion("AIC", list(object, ...), substitute(list(object, ...)), k)
}

BIC.cdpp <- function(object, ...) {
  criterion("BIC", list(object, ...), substitute(list(object, ...)), log(nobs(object)))
}

deviance.cdpp <- function(object, ...) -2 * as.numeric(logLik(object))

df.residual.cdpp <- function(object, ...) nobs(object) - degrees_of_freedom(object, "df.residual")
