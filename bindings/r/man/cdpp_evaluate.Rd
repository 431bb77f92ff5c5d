\name{cdpp_evaluate}
\alias{cdpp_evaluate}
\alias{cdpp_details}
\title{A Model's Kernels, Spectrum and Inner Numbers}
\description{
  \code{cdpp_evaluate} evaluates the functions that define a model. \code{cdpp_details} lists its
  numbers, and how the fitting went.
}
\usage{
cdpp_evaluate(fit, what, x = NULL, y = NULL, ..., gamma = 1, quadrature = NULL,
              nodes = NULL, weights = NULL, seed = 1, epsilon = 0.1, delta = 0.05)
cdpp_details(fit)
}
\arguments{
  \item{fit}{A fit.}
  \item{what}{One of those below.}
  \item{x, y}{Places: a pattern, a table, or one point as a vector. \code{y} has as many as \code{x}, or
    one, and is by default \code{x}.}
  \item{...}{Must be empty.}
  \item{gamma}{For \code{"rkhs"}, the paper's \eqn{\gamma}{gamma} in
    \eqn{K = L (L + \gamma I)^{-1}}{K = L / (L + gamma I)}.}
  \item{quadrature, nodes, weights, seed}{For \code{"rkhs"}, how to integrate, as in \code{\link{cdpp}};
    by default as the fit did.}
  \item{epsilon, delta}{The accuracy and the chance of failure in the bounds.}
}
\details{
  \describe{
    \item{\code{"intensity"}}{At \code{x}.}
    \item{\code{"correlation"}, \code{"likelihood"}}{The kernels of K and of L at pairs, without the
      Poisson background.}
    \item{\code{"pcf"}}{The pair correlation of pairs, which may depend on place and direction.}
    \item{\code{"spectrum"}}{The spectral density at the frequencies \code{x}, in cycles per unit length.}
    \item{\code{"potential"}}{A Gibbs model's pair potential at the distances \code{x}: such a pair
      multiplies a pattern's density by \code{exp(-value)}. That model has no kernels, spectrum,
      eigenvalues or determinant.}
    \item{\code{"map"}}{The geometry's \code{images} of \code{x}, and an array of its \code{derivatives}.}
    \item{\code{"eigenvalues"}}{Those of K on the window, falling.}
    \item{\code{"count"}}{The mean and the variance of the number of points in the window.}
    \item{\code{"log_determinant"}}{\eqn{\log \det(I + L)}{log det(I + L)} on the window.}
    \item{\code{"bounds"}}{For \code{"rkhs"}, the paper's bound on the error of that with \code{nodes}
      uniform nodes, and the number of nodes that its bound on K needs.}
  }
}
\value{
  \code{cdpp_details} gives a list. It has the \code{estimates}, and the names of any that are
  \code{censored}; the repulsion in words, as \code{conclusions}; \code{warning_codes}; the \code{candidates} that were
  compared; the solver's \code{objective}, \code{history} and \code{stop_reason}; and those parameters of
  libcdpp's \code{cdpp_parameter} that the model has, in lower case.
}
\examples{
fit <- cdpp(spruces)
cdpp_evaluate(fit, "spectrum", c(0, 0.1, 0.2))
cdpp_evaluate(fit, "count")
cdpp_details(fit)$candidates
}
\keyword{spatial}
