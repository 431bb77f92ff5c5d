# The trend's formula and coefficients, and intervals.

formula.cdpp <- function(x, ...) formula(design_of(x, "formula")$terms)

terms.cdpp <- function(x, ...) design_of(x, "terms")$terms

labels.cdpp <- function(object, ...) {
  terms <- design_of(object, "labels")$terms
  attr(terms, "term.labels")
}

coefficient_rows <- function(facts) {
  count <- length(facts$parameters[["trend_coefficients"]])
  length(facts$estimates$name) - count + seq_len(count)
}

# The formula's coefficients and their covariance, from a table of the library's estimates; also
# the map from the library's own, and their covariance.
coefficients_from <- function(fit, facts, table, need) {
  rows <- coefficient_rows(facts)
  value <- table$value[rows]
  covariance <- attr(table, "covariance")[rows, rows, drop = FALSE]
  if (length(rows) == 0) {
    value <- log(table$value[1])
    covariance <- matrix((table$se[1] / table$value[1])^2)
  }
  if (facts$trend == "covariates" && is.null(fit[["design"]])) {
    map <- diag(length(rows))
    rownames(map) <- c("(Intercept)", facts$estimates$name[rows[-1]])
  } else {
    map <- design_of(fit, need, facts)$map
  }
  list(
    value = setNames(drop(map %*% value), rownames(map)),
    covariance = map %*% covariance %*% t(map), map = map, own_covariance = covariance
  )
}

has_coefficients <- function(fit, facts) facts$trend == "covariates" || has_design(fit, facts)

coef.cdpp <- function(object, ...) {
  facts <- describe(object)
  coefficients_from(object, facts, estimates_table(facts$estimates), "coef")$value
}

find_intervals <- function(fit, need, nsim = NULL, seed = 1) {
  if (is_replicate(fit)) fail("%s needs the fit to all the replicates, and not one's model", need)
  ask(fit, "intervals", patterns = patterns_of(fit, need), options = simulation_options(nsim, seed))
}

# The fit has its own, unless it was saved by version 1.0 or has a geometry that bends.
coefficients_with_errors <- function(fit) {
  facts <- describe(fit)
  found <- coefficients_from(fit, facts, estimates_table(facts$estimates), "vcov")
  if (!anyNA(found$covariance[!is.na(found$value), !is.na(found$value)])) {
    return(found)
  }
  coefficients_from(fit, facts, estimates_table(find_intervals(fit, "vcov")$estimates), "vcov")
}

vcov.cdpp <- function(object, ..., what = "vcov") {
  what <- choose_one(what, c("vcov", "corr"), "what")
  covariance <- coefficients_with_errors(object)$covariance
  if (what == "corr") cov2cor(covariance) else covariance
}

# The covariance of `rows` times the coefficients that are not NA, or only its diagonal. It is found
# in the library's terms, since far from the origin A vcov A^T cancels to nothing.
covariance_along <- function(fit, rows, diagonal = FALSE) {
  found <- coefficients_with_errors(fit)
  rows <- rows %*% found$map[!is.na(found$value), , drop = FALSE]
  half <- rows %*% found$own_covariance
  if (diagonal) unname(rowSums(half * rows)) else half %*% t(rows)
}

# In the order of the fit's own, which serve if there are none.
new_coefficients <- function(value, own) {
  if (is.null(value)) {
    return(own)
  }
  wanted <- names(own)
  if (length(value) != length(wanted)) fail("new.coef must hold %d numbers", length(wanted))
  if (!any(names(value) %in% wanted)) {
    return(value)
  }
  if (!setequal(names(value), wanted)) fail("the names of new.coef must be %s", quoted(wanted))
  value[wanted]
}

wald_intervals <- function(value, covariance, level) {
  value + outer(sqrt(diag(covariance)), qnorm(c(1 - level, 1 + level) / 2))
}

confint.cdpp <- function(object, parm, level = 0.95, ...) {
  facts <- describe(object)
  level <- confidence_level(level)
  coefficients <- if (has_coefficients(object, facts)) coef(object)
  others <- setdiff(model_rows(facts), names(coefficients))
  if (missing(parm)) parm <- names(coefficients) %or% others
  if (is.numeric(parm)) parm <- c(names(coefficients), others)[parm]
  if (!all(parm %in% c(names(coefficients), others))) {
    fail("parm must be among %s", quoted(c(names(coefficients), others)))
  }
  intervals <- rbind(
    if (any(parm %in% names(coefficients))) wald_intervals(coefficients, vcov(object), level),
    if (any(parm %in% others)) profile_intervals(object, facts, level)
  )
  colnames(intervals) <- paste(format(50 * c(1 - level, 1 + level), trim = TRUE, digits = 3), "%")
  intervals[parm, , drop = FALSE]
}

# The estimates that are no coefficients. A family's shape has spatstat's name for it.
model_rows <- function(facts) {
  names <- facts$estimates$name[setdiff(seq_along(facts$estimates$name), coefficient_rows(facts))]
  if ("shape" %in% names) names[names == "shape"] <- families[family_of(facts), "shape"]
  names
}

model_table <- function(facts, table) {
  names <- model_rows(facts)
  structure(table[seq_along(names), ], row.names = names, covariance = NULL)
}

profile_intervals <- function(fit, facts, level) {
  if (level != 0.95) fail("the intervals of %s have only the level 0.95", quoted(model_rows(facts)))
  table <- model_table(facts, estimates_table(find_intervals(fit, "confint")$estimates))
  as.matrix(table[c("lower", "upper")])
}
