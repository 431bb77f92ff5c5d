\name{predict.cdpp}
\alias{predict.cdpp}
\alias{intensity.cdpp}
\title{The Fitted Intensity}
\description{
  The intensity as an image or at given places, or the expected count in a region; also given what
  was seen nearby.
}
\usage{
\method{predict}{cdpp}(object, window = NULL, ngrid = NULL, locations = NULL,
        covariates = NULL, type = "intensity", se = FALSE, interval = "none",
        level = 0.95, ..., new.coef = NULL, given = NULL)
\method{intensity}{cdpp}(X, ...)
}
\arguments{
  \item{object, X}{A fit.}
  \item{window}{Where to predict; by default the first pattern's window. A count may be asked for in
    each tile of a tessellation.}
  \item{...}{The resolution: \code{dimyx} or \code{eps} of \code{as.mask}.}
  \item{locations}{A pattern, or a table with the columns \code{x}, \code{y} and so on; or a mask. It is
    needed outside the plane.}
  \item{ngrid}{The same as \code{dimyx}.}
  \item{type}{\code{"intensity"}, which \code{"trend"} and \code{"lambda"} also mean, or \code{"count"}.}
  \item{covariates, new.coef}{New values for some of the formula's covariates, as a list, or for its
    coefficients, by name or in order.}
  \item{given}{A pattern that was seen in its window. The intensity is then that of further points,
    which is zero in that window and lower just outside it.}
  \item{se}{Whether to give standard errors too. They need a formula, and so does a count's
    interval.}
  \item{interval, level}{\code{"confidence"} gives a pointwise band in place of the estimate: from the
    coefficients, or where there are none, by refitting simulations.}
}
\value{
  An image, or a vector for \code{locations}. With \code{se}, a list of \code{estimate} and \code{se};
  with an interval, two images or two columns, \code{lo} and \code{hi}. \code{intensity} gives one number
  for a stationary model, and otherwise the same as \code{predict}.
}
\examples{
fit <- cdpp(residualspaper$Fig1 ~ x + y)
plot(predict(fit))
predict(fit, locations = data.frame(x = c(1, 9), y = 5), interval = "confidence")
predict(fit, type = "count", window = square(5))
}
\keyword{spatial}
