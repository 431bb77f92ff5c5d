# spatstat's diagnostics, and the generics that only its later versions have.

auc.cdpp <- function(X, ...) auc(as.ppm(X), ...)

roc.cdpp <- function(X, ...) roc(as.ppm(X), ...)

spatialCovariateEvidence.cdpp <- function(model, covariate, ...) {
  spatialCovariateEvidence(as.ppm(model), covariate, ...)
}

# spatstat's bands are for independent points, so its method for a dppm leaves them out.
partial_residuals <- function(model, covariate, ...) {
  for_dppm <- getS3method("parres", "dppm", optional = TRUE)
  if (is.poisson(model) || is.null(for_dppm)) {
    return(parres(as.ppm(model), covariate, ...))
  }
  class(model) <- c("cdpp", "dppm")
  for_dppm(model, covariate, ...)
}

later_methods <- list(
  is.poissonclusterprocess = function(model) FALSE,
  Lmodel = function(model, ...) model_curve(model, "L"),
  parres = partial_residuals,
  # For envelope(X, simulate = fit).
  make.simulrecipe = function(object, envir, ...) {
    draw <- function() simulate(object, drop = TRUE)
    simulrecipe("dppm", as.expression(as.call(list(draw))), envir, csr = FALSE, pois = FALSE)
  }
)

# NAMESPACE cannot name a generic that the installed spatstat may lack.
.onLoad <- function(libname, pkgname) {
  imports <- parent.env(topenv())
  for (generic in intersect(names(later_methods), names(imports))) {
    registerS3method(generic, "cdpp", later_methods[[generic]], envir = imports)
  }
}
