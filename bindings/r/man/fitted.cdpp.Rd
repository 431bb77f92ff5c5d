\name{fitted.cdpp}
\alias{fitted.cdpp}
\alias{residuals.cdpp}
\alias{cdpp_residuals}
\alias{as.ppm.cdpp}
\alias{model.frame.cdpp}
\alias{model.matrix.cdpp}
\alias{model.images.cdpp}
\alias{spatialCovariateUnderModel.cdpp}
\alias{auc.cdpp}
\alias{roc.cdpp}
\alias{spatialCovariateEvidence.cdpp}
\title{Fitted Values, Residuals and the Model Matrix}
\description{
  These work on spatstat's quadrature points, as they do for a \code{dppm}. \code{as.ppm} gives the
  Poisson model with the fit's intensity, for \code{diagnose.ppm}, \code{rhohat} and their like.
  \code{auc}, \code{roc} and, where spatstat makes it generic, \code{parres} are those of that model.
  As for \code{dppm}, \code{parres} gives no bands, unless the fit is Poisson.
  So their bands are for independent points, which repulsion only narrows.
}
\usage{
\method{fitted}{cdpp}(object, ..., type = "lambda", dataonly = FALSE, new.coef = NULL,
       leaveoneout = FALSE)
\method{residuals}{cdpp}(object, type = "raw", ..., new.coef = NULL)
cdpp_residuals(fit, X = NULL, bandwidth = NULL, ..., locations = NULL)
\method{as.ppm}{cdpp}(object)
\method{model.frame}{cdpp}(formula, ...)
\method{model.matrix}{cdpp}(object, data = NULL, ..., Q = NULL, keepNA = TRUE)
\method{model.images}{cdpp}(object, W = NULL, ...)
\method{spatialCovariateUnderModel}{cdpp}(model, covariate, ...)
}
\arguments{
  \item{object, fit, formula, model}{A fit.}
  \item{type}{For \code{fitted}, any name of the intensity. For \code{residuals}, \code{"raw"},
    \code{"inverse"}, \code{"pearson"} or \code{"score"}, with the intensity in place of the
    conditional intensity.}
  \item{dataonly}{Whether to leave out the dummy points. Outside the plane there are none.}
  \item{new.coef, leaveoneout}{As for \code{ppm}.}
  \item{X}{The patterns; by default those that were fitted.}
  \item{bandwidth}{The standard deviation of the smoothing kernel; by default it is chosen.}
  \item{locations}{As for \code{\link{predict.cdpp}}.}
  \item{data}{A table of the formula's variables, in place of those at the quadrature points.}
  \item{Q}{Other quadrature points, or a pattern.}
  \item{keepNA}{Whether to keep rows in which a covariate has no value.}
  \item{W}{The images' window.}
  \item{covariate}{An image, or a function of the coordinates.}
  \item{...}{The resolution of images, or further arguments of the method for \code{ppm}.}
}
\value{
  As for \code{ppm}; for replicates, a list with one for each. \code{as.ppm} needs one pattern: see
  \code{\link{cdpp_replicate}}.

  \code{cdpp_residuals} pools the patterns. It gives two images, or two columns: \code{residual}, the
  smoothed intensity of the data less the model's, and \code{se}, its standard error for independent
  points, which repulsion only lowers.
}
\examples{
fit <- cdpp(residualspaper$Fig1 ~ x, dppGauss)
integral(residuals(fit))
plot(cdpp_residuals(fit))
as.ppm(fit)
}
\keyword{spatial}
