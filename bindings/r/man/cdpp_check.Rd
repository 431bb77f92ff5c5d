\name{cdpp_check}
\alias{cdpp_check}
\alias{print.cdpp_check}
\alias{plot.cdpp_check}
\title{Test the Fit}
\description{
  A global rank envelope test: could this model have produced these points? By default it combines, at
  one level, the L function, close pairs, their directions and quadrat counts, and says which failed.
}
\usage{
cdpp_check(fit, X = NULL, what = "combined", nsim = NULL, seed = 1)
\method{print}{cdpp_check}(x, ...)
\method{plot}{cdpp_check}(x, ...,
     main = sprintf("95\%\% global envelope; p = \%.3g", x$p.value))
}
\arguments{
  \item{fit}{A fit.}
  \item{X}{The patterns; by default those that were fitted, on which the test is conservative.}
  \item{what}{\code{"combined"}, or one of \code{"K"}, \code{"L"}, \code{"pcf"} and \code{"G"}.}
  \item{nsim}{The number of simulations; \code{NULL} leaves it to the library.}
  \item{seed}{Their seed. \code{NULL} takes one from \R's random numbers.}
  \item{x}{The test's result.}
  \item{main, ...}{Passed to \code{plot.fv}.}
}
\value{
  An \code{"htest"}. Beside \code{p.value} it has \code{parts}, with each one's p-value and finding,
  and \code{envelope}, an \code{fv}. For large data, \code{tiled} and \code{fraction_used} say whether
  they were cut into tiles, and how much was tested.

  \code{conclusion} is the result in words, and \code{verdict} its code, such as \code{"rejected"}.
  \code{conclusions} is a data frame of its sentences and any caveats, each with a code.
}
\examples{
result <- cdpp_check(cdpp(cells, "poisson"))
result
plot(result)
}
\keyword{spatial}
\keyword{htest}
