\name{read_cdpp}
\alias{read_cdpp}
\alias{write_cdpp}
\alias{as.cdpp}
\title{Models from Files and from Parameters}
\description{
  \code{write_cdpp} and \code{read_cdpp} keep a model in libcdpp's own file, which the \command{cdpp}
  program and the Python package also open. \code{as.cdpp} builds one from a family's parameters.
}
\usage{
write_cdpp(fit, file)
read_cdpp(file, X = NULL, duplicates = "refuse", outside = "refuse")
as.cdpp(model, window = NULL)
}
\arguments{
  \item{fit}{A fit.}
  \item{file}{A path.}
  \item{X}{The patterns that were fitted, which intervals, tests and residuals need.}
  \item{duplicates, outside}{As for \code{\link{cdpp}}.}
  \item{model}{A family with all its parameters, or a stationary \code{dppm}.}
  \item{window}{Its window; by default the unit square or cube, or that of the \code{dppm}.}
}
\details{
  The file holds the model, its first window and its covariates as rasters. It holds neither the
  points, the formula nor the units, so within \R use \code{saveRDS}. Every later version opens both.
  A fit whose patterns each have covariates of their own has no such file.
}
\value{A model of class \code{"cdpp"}. \code{write_cdpp} returns it invisibly.}
\examples{
path <- tempfile(fileext = ".cdpp")
write_cdpp(cdpp(spruces), path)
read_cdpp(path, spruces)
unlink(path)

simulate(as.cdpp(dppGauss(lambda = 100, alpha = 0.05, d = 2)))
}
\keyword{spatial}
\keyword{file}
