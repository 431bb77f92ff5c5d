\name{coef.cdpp}
\alias{coef.cdpp}
\alias{vcov.cdpp}
\alias{confint.cdpp}
\alias{formula.cdpp}
\alias{terms.cdpp}
\alias{labels.cdpp}
\title{The Trend's Coefficients, and Intervals}
\description{
  The formula of a fit's log intensity, its coefficients, their covariance, and confidence intervals
  for those and for the repulsion.
}
\usage{
\method{coef}{cdpp}(object, ...)
\method{vcov}{cdpp}(object, ..., what = "vcov")
\method{confint}{cdpp}(object, parm, level = 0.95, ...)
\method{formula}{cdpp}(x, ...)
\method{terms}{cdpp}(x, ...)
\method{labels}{cdpp}(object, ...)
}
\arguments{
  \item{object, x}{A fit.}
  \item{parm}{Names or positions; by default the coefficients, if there are any. It may also name
    \code{"intensity"}, \code{"strength"}, \code{"radius"}, a family's parameters, and
    \code{"anisotropy_ratio"} and \code{"anisotropy_angle"}, which have only the level 0.95.}
  \item{what}{\code{"vcov"}, or \code{"corr"} for the correlations.}
  \item{level}{The confidence level.}
  \item{...}{Ignored.}
}
\details{
  The coefficients are those of \code{ppm} and \code{dppm}, to the accuracy of their quadrature. A term
  that repeats others has \code{NA}. Repulsion makes counts vary less, and the covariance allows for
  that. It takes the model as true, so it is too small for points that cluster.

  A trend that was chosen has the formula of its polynomial. A smooth trend, an intensity that follows a
  geometry, and the \code{"rkhs"} model have none, and these functions then give an error. Beside a
  \code{"conformal"} or \code{"smooth"} geometry the coefficients describe only the thinning.
}
\value{As for \code{glm}. \code{labels} gives the terms' labels.}
\seealso{\code{\link{parameters.cdpp}} for the parameters of the interaction.}
\examples{
fit <- cdpp(residualspaper$Fig1 ~ x, dppGauss)
coef(fit)
vcov(fit)
confint(fit, c("x", "alpha", "strength"))
}
\keyword{spatial}
