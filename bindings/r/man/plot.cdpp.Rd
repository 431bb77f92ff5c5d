\name{plot.cdpp}
\alias{plot.cdpp}
\title{Plot a Fit}
\description{
  Draws the intensity, unless it is constant, and the pair correlation beside that of the data.
  A Gibbs model adds its pair potential.
}
\usage{
\method{plot}{cdpp}(x, ..., what = NULL, main = NULL, pause = dev.interactive())
}
\arguments{
  \item{x}{A fit.}
  \item{...}{Passed to \code{plot.im} or \code{plot.fv}.}
  \item{what}{Any of \code{"intensity"}, \code{"residuals"}, \code{"K"}, \code{"L"}, \code{"G"},
    \code{"potential"} and \code{"pcf"}, which \code{"statistic"} also means. L is drawn as
    L(r) - r.}
  \item{main}{The title.}
  \item{pause}{Whether to wait between pages.}
}
\value{\code{NULL}, invisibly.}
\examples{
plot(cdpp(spruces), what = c("pcf", "residuals"))
}
\keyword{spatial}
\keyword{hplot}
