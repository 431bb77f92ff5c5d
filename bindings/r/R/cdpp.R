# Fitting.

cdpp <- function(X, model = "auto", trend = "auto", sigma = NULL, lambda = NULL,
                 duplicates = "refuse", ..., data = NULL, formula, family, covariates) {
  call <- match.call()
  given <- mget(intersect(names(call), names(formals())), environment())
  roles <- argument_roles(given)
  names(call)[match(names(given), names(call))] <- roles
  given <- c(setNames(given, roles), list(...))

  X <- given[["X"]] %or% fail("give a point pattern, or a formula such as X ~ 1")
  data <- given[["data"]] %or% if (is.hyperframe(X)) X
  formula <- if (inherits(given[["trend"]], "formula")) given$trend
  if (!is.null(formula)) given$trend <- NULL
  if (inherits(X, "formula")) {
    if (!is.null(formula)) fail("there are two formulas: give one, such as X ~ elev")
    formula <- X
    X <- response_of(formula, data)
  }
  settings <- as_settings(given[!names(given) %in% c("X", "data")])
  fit_patterns(as_patterns(X), formula, data, settings, call)
}

# What each of cdpp's arguments is, allowing for the names and the places that they have in
# dppm(formula, family, data) and in ppm(X, trend, covariates =).
argument_roles <- function(given) {
  roles <- names(given)
  roles[roles == "formula"] <- "X"
  roles[roles == "family"] <- "model"
  roles[roles == "covariates"] <- "data"
  is_second_or_third <- names(given) %in% c("model", "trend")
  roles[is_second_or_third & vapply(given, is.list, NA)] <- "data"
  roles[is_second_or_third & vapply(given, inherits, NA, "formula")] <- "trend"
  roles[vapply(given, is_family, NA)] <- "model"
  if (anyDuplicated(roles)) fail("%s is given twice", roles[duplicated(roles)][1])
  roles
}

response_of <- function(formula, data) {
  if (length(formula) < 3) fail("the formula needs the points on its left, as in X ~ elev")
  eval(formula[[2]], as.list(data), environment(formula))
}

fit_patterns <- function(patterns, formula, data, settings, call) {
  check_settings(settings)
  check_dimension(settings, domain(patterns[[1]]))
  uncut <- if (!is.null(settings[["subset"]])) patterns
  patterns <- cut_down(patterns, settings[["subset"]])
  design <- if (!is.null(formula)) new_design(formula, data, patterns, settings)
  if (!is.null(design)) warn_of_empty_levels(design, patterns)
  if (!is.null(design)) warn_of_borders(design, patterns)
  trend <- if (!is.null(design)) library_trend(design, patterns, settings)
  drop <- enum_value(settings[["duplicates"]] %or% "refuse", "duplicates")
  shifts <- trend[["shifts"]]
  found <- fit_trend(pack_patterns(patterns, shifts), drop, settings, trend)

  patterns[] <- Map(as_fitted, patterns, found$points, shifts %or% list(0), drop)
  fit <- new_fit(
    found$bytes,
    patterns = patterns, drop = drop, shifts = shifts, extents = trend[["extents"]],
    design = design, data = data, settings = settings, call = call, uncut = uncut
  )
  for (text in fit$warnings) warn("%s", text)
  is_like_dppm <- !is.null(formula) || fit$model == "family"
  if (is_like_dppm && length(patterns) == 1 && is.ppp(patterns[[1]])) as_dppm(fit) else fit
}

# Kinhom, effectfun and others ask whether a model is a dppm, and scripts read these two fields.
as_dppm <- function(fit) {
  facts <- describe(fit)
  fit$X <- fit$patterns[[1]]
  if (facts$model == "family" && facts$geometry == "none") {
    fit$fitted <- do.call(families[family_of(facts), "maker"], family_parameters(facts))
    if (facts$trend != "none") fit$fitted$thin <- predict(fit) / facts$parameters$intensity
  }
  structure(fit, class = union(class(fit), "dppm"))
}

# A formula says all that the intensity follows. So where the library would choose a geometry that
# also changes the intensity, the fit is made without.
fit_trend <- function(packed, drop, settings, trend) {
  run <- function(defaults) {
    settings <- modifyList(defaults, Filter(Negate(is.null), settings))
    settings$trend <- trend[["kind"]] %or% settings[["trend"]]
    outside <- enum_value(settings[["outside"]], "outside")
    request("fit", patterns = packed, duplicates = drop, outside = outside, options = c(
      model_options(settings), paper_options(settings, nrow(packed[[1]]$points)),
      list(rasters = trend[["rasters"]])
    ))
  }
  if (!is.null(trend[["shifts"]])) {
    return(run(list(geometry = "none", intensities = "shared")))
  }
  found <- run(list())
  is_chosen <- !is.null(trend) && is.null(settings[["geometry"]])
  if (is_chosen && bends(describe(found))) run(list(geometry = "none")) else found
}

bends <- function(facts) facts$geometry %in% c("conformal", "smooth")

# A pattern as it was fitted, after any points were dropped or moved.
as_fitted <- function(pattern, points, shift, drop) {
  is_whole <- ncol(points) == npoints(pattern) && enums$duplicates[drop + 1] != "jitter"
  if (is_whole) pattern else unpack_pattern(points - shift, domain(pattern))
}

# Methods ask the bytes for all that they hold, and take any field after `drop` for optional, since
# version 1.0 saved none of those.
new_fit <- function(bytes, patterns = NULL, drop = 0L, ...) {
  facts <- describe(list(bytes = bytes))
  structure(class = c(if (is_gibbs(facts)) "cdpp_gibbs", "cdpp"), Filter(Negate(is.null), c(
    facts[c("model", "trend", "choice", "mean_count", "warnings")],
    list(bytes = bytes, patterns = patterns, drop = drop), facts[c("geometry", "finding")],
    list(...)
  )))
}
