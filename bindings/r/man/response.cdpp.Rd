\name{response.cdpp}
\alias{response.cdpp}
\alias{Window.cdpp}
\alias{as.owin.cdpp}
\alias{domain.cdpp}
\alias{unitname.cdpp}
\alias{unitname<-.cdpp}
\alias{is.stationary.cdpp}
\alias{is.poisson.cdpp}
\alias{cdpp_replicate}
\title{A Fit's Data, Window and Units}
\description{What a model was fitted to, and the model of one replicate.}
\usage{
\method{response}{cdpp}(object)
\method{Window}{cdpp}(X, ..., from = c("points", "covariates"))
\method{as.owin}{cdpp}(W, ..., from = c("points", "covariates"), fatal = TRUE)
\method{domain}{cdpp}(X, ..., from = c("points", "covariates"))
\method{unitname}{cdpp}(x)
\method{unitname}{cdpp}(x) <- value
\method{is.stationary}{cdpp}(x)
\method{is.poisson}{cdpp}(x)
cdpp_replicate(fit, which)
}
\arguments{
  \item{object, X, W, x, fit}{A fit.}
  \item{...}{Ignored.}
  \item{from}{Whether the window is the first pattern's, or where all the images have values.}
  \item{fatal}{Whether a model that is not planar gives an error, or \code{NULL}.}
  \item{value}{A name for the unit of length. No number changes.}
  \item{which}{A replicate's position or name.}
}
\value{
  \code{response} gives the pattern or the list of them, as fitted: with no marks, and after any
  points were dropped or moved. \code{domain} also serves outside the plane.

  \code{cdpp_replicate} gives a fit with that replicate's points, window and covariates, and its own
  intensity if it has one. It predicts and simulates; intervals belong to the whole fit.
}
\examples{
fit <- cdpp(waterstriders)
unitname(fit)
simulate(cdpp_replicate(fit, 3))
}
\keyword{spatial}
