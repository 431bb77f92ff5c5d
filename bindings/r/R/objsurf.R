# The likelihood of a family, over two of its parameters.

# The two of a family's parameters that span a surface, under cdpp's names.
surface_axes <- function(fit, facts) {
  if (facts$model != "family") fail("objsurf needs a parametric family, such as dppMatern")
  settings <- settings_of(fit)
  is_plain <- facts$trend == "none" && facts$geometry == "none"
  free <- c("alpha", if (family_of(facts) != "gauss") "shape", if (is_plain) "intensity")
  free <- free[!is_set(settings, free)]
  if (length(free) < 2) fail("objsurf needs two free parameters, and this fit has %d", length(free))
  free[1:2]
}

objsurf.cdpp <- function(x, ..., ngrid = 16, xlim = NULL, ylim = NULL, ratio = 1.5,
                         verbose = FALSE) {
  facts <- describe(x)
  axes <- surface_axes(x, facts)
  best <- unlist(facts$parameters[axes])
  ratio <- rep_len(ratio, 2)
  ngrid <- rep_len(ngrid, 2)
  along <- function(k, limits) {
    limits <- limits %or% if (best[[k]] > 0) best[[k]] * ratio[k]^c(-1, 1) else c(0, 1)
    seq(limits[1], limits[2], length.out = ngrid[k])
  }
  surface <- list(x = along(1, xlim), y = along(2, ylim))
  fit_at <- refitter(x)
  surface$z <- outer(surface$x, surface$y, Vectorize(function(first, second) {
    tryCatch(
      fit_at(setNames(list(first, second), axes))$log_likelihood,
      cdpp_error = function(error) if (error$status %in% c("data", "argument")) NA else stop(error)
    )
  }))
  shape <- families[family_of(facts), "shape"]
  names(best) <- c(alpha = "alpha", shape = shape, intensity = "lambda")[axes]
  structure(surface, optpar = best, objname = "log-likelihood", class = "objsurf")
}

# A function that describes the fit with some settings changed, and prepares the data only once.
refitter <- function(fit) {
  patterns <- patterns_of(fit, "objsurf")
  settings <- settings_of(fit)
  trend <- if (!is.null(fit[["design"]])) library_trend(fit$design, patterns, settings)
  packed <- pack_patterns(patterns, trend[["shifts"]])
  function(changes) describe(fit_trend(packed, fit$drop, modifyList(settings, changes), trend))
}
