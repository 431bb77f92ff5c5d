# A fit's intensity as a spatstat Poisson model, and the methods that work on its quadrature.

one_planar_pattern <- function(fit, need) {
  require_plane(fit, need)
  patterns <- patterns_of(fit, need)
  if (length(patterns) > 1) fail("%s needs one pattern: choose it with cdpp_replicate()", need)
  patterns[[1]]
}

quadrature_for <- function(fit, need) {
  quadrature_of(one_planar_pattern(fit, need), fit[["settings"]])
}

# ppm's own fit of the trend's formula. A value of a hyperframe's row becomes a function, and so
# does an image with a point on a border, where ppm might take the other side.
trend_ppm <- function(fit, need) {
  quadrature <- quadrature_for(fit, need)
  design <- design_of(fit, need)
  covariates <- lapply(first_set(design), function(value) {
    is_ambiguous <- is.im(value) && any(is_on_border(value, pack_points(quadrature$data)))
    if (is_spatial(value) && !is_ambiguous) {
      return(value)
    }
    function(x, y) covariate_at(value, "covariate", rbind(x, y))
  })
  ppm(
    quadrature, formula(design$terms),
    covariates = covariates, covfunargs = as.list(design$covfunargs),
    forcefit = TRUE, rename.intercept = FALSE
  )
}

# A model with no coefficient, whose offset is the fit's intensity.
intensity_ppm <- function(fit, need) {
  lambda <- function(x, y) intensity_at(fit, rbind(x, y) + 0)
  quadrature <- quadrature_for(fit, need)
  ppm(quadrature, ~ offset(log(lambda)) - 1, covariates = list(lambda = lambda), forcefit = TRUE)
}

as.ppm.cdpp <- function(object) {
  if (is_log_linear(object) && is.null(object[["shifts"]])) {
    model <- trend_ppm(object, "as.ppm")
    if (identical(names(coef(model)), names(coef(object))) && !anyNA(coef(object))) {
      return(tweak.coefs(model, coef(object)))
    }
  }
  intensity_ppm(object, "as.ppm")
}

fitted.cdpp <- function(object, ..., type = "lambda", dataonly = FALSE, new.coef = NULL,
                        leaveoneout = FALSE) {
  choose_one(type, c("lambda", "trend", "intensity"), "type")
  for_each_replicate(object, "fitted", function(fit) {
    if (leaveoneout) {
      return(fitted(as.ppm(fit), ..., dataonly = dataonly, new.coef = new.coef, leaveoneout = TRUE))
    }
    X <- fit$patterns[[1]]
    places <- if (dataonly || !is.ppp(X)) X else union.quad(quadrature_for(fit, "fitted"))
    predict(fit, locations = places, new.coef = new.coef)
  })
}

residuals.cdpp <- function(object, type = "raw", ..., new.coef = NULL) {
  require_plane(object, "residuals")
  type <- choose_one(tolower(type), c("raw", "inverse", "pearson", "score"), "type")
  for_each_replicate(object, "residuals", function(fit) {
    model <- (if (type == "score") trend_ppm else intensity_ppm)(fit, paste("a", type, "residual"))
    residuals(model, type = type, ..., fittedvalues = fitted(fit, new.coef = new.coef))
  })
}

model.frame.cdpp <- function(formula, ...) {
  for_each_replicate(formula, "model.frame", function(fit) {
    design <- design_of(fit, "model.frame")
    model.frame(design$terms, quadrature_table(fit, design), ...)
  })
}

quadrature_table <- function(fit, design, Q = NULL) {
  X <- fit$patterns[[1]]
  places <- Q %or% if (is.ppp(X)) quadrature_for(fit, "model.matrix") else X
  if (is.quad(places)) places <- union.quad(places)
  covariate_table(first_set(design), pack_points(places), design$covfunargs)
}

without_offsets <- function(columns) {
  assign <- attr(columns, "assign")
  structure(columns[, seq_along(assign), drop = FALSE], assign = assign)
}

model.matrix.cdpp <- function(object, data = NULL, ..., Q = NULL, keepNA = TRUE) {
  for_each_replicate(object, "model.matrix", function(fit) {
    design <- design_of(fit, "model.matrix")
    columns <- without_offsets(design_columns(design, data %or% quadrature_table(fit, design, Q)))
    if (keepNA) columns else columns[complete.cases(columns), , drop = FALSE]
  })
}

model.images.cdpp <- function(object, W = NULL, ...) {
  require_plane(object, "model.images")
  for_each_replicate(object, "model.images", function(fit) {
    design <- design_of(fit, "model.images")
    place <- destination(fit, W, NULL, NULL, ...)
    columns <- as.data.frame(without_offsets(columns_at(design, first_set(design), place$points)))
    as.solist(lapply(columns, place$arrange))
  })
}

spatialCovariateUnderModel.cdpp <- function(model, covariate, ...) {
  quadrature <- quadrature_for(model, "spatialCovariateUnderModel")
  points <- pack_points(union.quad(quadrature))
  data.frame(
    Z = covariate_at(covariate, "covariate", points, list(...)),
    wt = intensity_at(model, points) * w.quad(quadrature)
  )
}

cdpp_residuals <- function(fit, X = NULL, bandwidth = NULL, ..., locations = NULL) {
  check_fit(fit)
  patterns <- patterns_or(X, fit, "cdpp_residuals")
  place <- destination(fit, if (is.ppp(patterns[[1]])) Window(patterns[[1]]), locations, NULL, ...)
  found <- ask(
    fit, "residuals",
    x = place$points, patterns = patterns, bandwidth = one_number(bandwidth, "bandwidth") %or% 0
  )
  parts <- list(residual = place$arrange(found$values), se = place$arrange(found$se))
  structure(two_columns(parts), bandwidth = found$bandwidth)
}
