# spatstat's diagnostics, and the generics that only its later versions have.

auc.cdpp <- function(X, ...) auc(as.ppm(X), ...)

roc.cdpp <- function(X, ...) roc(as.ppm(X), ...)

spatialCovariateEvidence.cdpp <- function(model, covariate, ...) {
  spatialCovariateEvidence(as.ppm(model), covariate, ...)
}

later_methods <- list(
  is.poissonclusterprocess = function(model) FALSE,
  Lmodel = function(model, ...) model_curve(model, "L"),
  parres = function(model, covariate, ...) parres(as.ppm(model), covariate, ...),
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
