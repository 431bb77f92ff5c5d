\name{summary.cdpp}
\alias{summary.cdpp}
\alias{print.cdpp}
\alias{print.summary.cdpp}
\alias{coef.summary.cdpp}
\title{How Strong the Repulsion Is, and How Sure}
\description{
  \code{print} gives a fit's estimates. \code{summary} adds their 95\% intervals, and tests whether
  the points repel each other at all.
}
\usage{
\method{print}{cdpp}(x, ..., digits = 4)
\method{summary}{cdpp}(object, ..., nsim = NULL, seed = 1)
\method{print}{summary.cdpp}(x, ..., digits = 3)
\method{coef}{summary.cdpp}(object, ...)
}
\arguments{
  \item{x, object}{A fit, or its summary.}
  \item{...}{Ignored.}
  \item{digits}{Significant digits.}
  \item{nsim}{The number of simulations in the test; \code{NULL} leaves it to the library.}
  \item{seed}{Their seed. \code{NULL} takes one from \R's random numbers.}
}
\details{
  The \emph{strength} is the number of neighbours that a point displaces: 0 for independent points, 1
  for the most regular DPP, and at most 1/2 for the Gaussian family in the plane. The \emph{radius} is
  that of the ball that would have held them. It is no hard core.

  Where the fit is at the limit of its model, both are \emph{censored}: more regular points would give
  much the same values, and the strength's interval reaches 1. A summary's \code{censored} names them.

  Their intervals come from the profile likelihood, and hold at both ends of that range. The
  coefficients' errors here allow for doubt about the repulsion, and so are a little larger than those
  of \code{\link{vcov.cdpp}}. The test counts close pairs, given each pattern's count and the trend.
  Under a smooth geometry a summary takes several seconds.
}
\value{
  A summary is a list. \code{estimates} is a data frame of \code{value}, \code{se}, \code{lower},
  \code{upper} and \code{censored}, and \code{coefficients} a matrix as for \code{glm}.
  \code{p.value} and \code{nsim} are
  the test's, and \code{spacing} holds three measures that need no model. \code{fraction_used} is below
  1 where only part of large data was used.

  \code{conclusion} is the result in words, and \code{verdict} its code, such as \code{"repulsion"}.
  \code{conclusions} is a data frame of its sentences and any caveats, each with a code.
}
\examples{
result <- summary(cdpp(spruces))
result
result$estimates["strength", ]
}
\keyword{spatial}
