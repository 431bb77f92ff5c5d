# A fit's data, window and units.

is.stationary.cdpp <- function(x) {
  facts <- describe(x)
  facts$model != "rkhs" && facts$trend == "none" && !bends(facts)
}

is.poisson.cdpp <- function(x) x$model == "poisson"

is_gibbs <- function(fit) fit$model == "gibbs"

# dppkernel and its like are not generic, and read these fields of whatever they are given.
`$.cdpp_gibbs` <- function(x, name) {
  if (name %in% c("fitted", "kernel", "specden")) {
    fail("a Gibbs model has no kernel, since it is not determinantal: see cdpp_curve()")
  }
  NextMethod()
}

process_name <- function(fit) {
  paste(if (is_gibbs(fit)) "Gibbs" else "determinantal", "point process")
}

response.cdpp <- function(object) {
  patterns <- patterns_of(object, "response")
  if (length(patterns) == 1) patterns[[1]] else as.solist(patterns, demote = TRUE)
}

domain.cdpp <- function(X, ..., from = c("points", "covariates")) {
  design <- X[["design"]]
  images <- if (match.arg(from) == "covariates" && !is.null(design)) {
    Filter(is.im, first_set(design))
  }
  if (length(images) == 0) {
    return(window_of(X))
  }
  do.call(intersect.owin, lapply(unname(images), as.owin))
}

as.owin.cdpp <- function(W, ..., from = c("points", "covariates"), fatal = TRUE) {
  window <- domain.cdpp(W, from = from)
  if (is.owin(window)) window else if (fatal) fail("this model is not planar: see domain()")
}

Window.cdpp <- function(X, ..., from = c("points", "covariates")) as.owin.cdpp(X, from = from)

unitname.cdpp <- function(x) unitname(window_of(x))

`unitname<-.cdpp` <- function(x, value) {
  if (!is.null(x[["domain"]])) unitname(x$domain) <- value
  if (!is.null(x[["X"]])) unitname(x$X) <- value
  relabel_one <- function(one) if (is.im(one) || is_pattern(one)) `unitname<-`(one, value) else one
  relabel <- function(things) lapply(things, relabel_one)
  if (!is.null(x[["patterns"]])) x$patterns <- relabel(x$patterns)
  if (!is.null(x[["uncut"]])) x$uncut <- relabel(x$uncut)
  if (!is.null(x[["design"]])) x$design$sets <- lapply(x$design$sets, relabel)
  if (!is.null(x[["data"]]) && !is.hyperframe(x$data)) x$data <- relabel(x$data)
  x
}

cdpp_details <- function(fit) {
  check_fit(fit)
  facts <- describe(fit)
  own <- facts$parameters
  rows <- function(values, width) matrix(values, ncol = width, byrow = TRUE)
  if (facts$model == "family") own$family <- family_of(facts)
  if (facts$model == "rkhs") {
    own$kernel <- facts$kernel
    own$centres <- rows(own[["centres"]] %or% 0[0], length(facts$window$lower))
    own$factor <- rows(own[["factor"]] %or% 0[0], own$rank)
  }
  if (!is.null(own[["tuning"]])) {
    own$tuning <- setNames(as.data.frame(rows(own$tuning, 3)), c("sigma", "lambda", "score"))
  }
  c(
    facts[c("model", "trend", "geometry", "finding", "choice", "warnings", "log_likelihood", "df")],
    list(
      estimates = structure(estimates_table(facts$estimates), covariance = NULL),
      censored = censored_rows(facts), conclusions = as.data.frame(facts$conclusions),
      candidates = as.data.frame(facts$candidates)
    ),
    facts["warning_codes"], facts$solver, own
  )
}
