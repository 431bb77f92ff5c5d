\name{parameters.cdpp}
\alias{parameters.cdpp}
\alias{repul.cdpp}
\alias{reach.cdpp}
\alias{Kmodel.cdpp}
\alias{pcfmodel.cdpp}
\alias{as.fv.cdpp}
\alias{cdpp_curve}
\title{The Fitted Repulsion}
\description{
  The parameters of the interaction, its strength and reach, and its functions of distance.
}
\usage{
\method{parameters}{cdpp}(model, ...)
\method{repul}{cdpp}(model, ...)
\method{reach}{cdpp}(x, ..., bound = 0.99)
\method{Kmodel}{cdpp}(model, ...)
\method{pcfmodel}{cdpp}(model, ...)
\method{as.fv}{cdpp}(x)
cdpp_curve(fit, what = "pcf", r = NULL, X = NULL, interval = FALSE, level = 0.95)
}
\arguments{
  \item{model, x, fit}{A fit.}
  \item{...}{For \code{repul}, the resolution of an image.}
  \item{bound}{The reach is the last distance at which the pair correlation is below this.}
  \item{what}{\code{"K"}, \code{"L"}, \code{"pcf"}, or \code{"G"}, the distribution of the distance to
    the nearest neighbour; or a Gibbs model's \code{"potential"}.}
  \item{r}{Rising distances; by default out to 2.5 mean spacings.}
  \item{X}{The patterns to set beside the model; by default those that were fitted.}
  \item{interval, level}{Whether to add a pointwise band to the pair correlation, and its level.
    It is the uncertainty of the model's curve, and not a test: the data's curve may leave it.}
}
\details{
  Where the intensity varies, K, L and the pair correlation take their inhomogeneous forms. They are
  averaged over place and direction.

  \code{repul} is the strength of \code{\link{summary.cdpp}}. It integrates over all distances, and so is
  about 1\% above that of a \code{dppm} with the same parameters.
}
\value{
  \code{parameters} gives a list. For a family it has spatstat's names, and under a trend \code{lambda}
  is the intensity's peak. Other models give their \code{intensity}, \code{strength} and \code{radius}.

  \code{repul} gives a number, or an image under a trend, since thinning takes neighbours away.
  \code{Kmodel} and \code{pcfmodel} give functions of distance. \code{cdpp_curve} gives an \code{fv}
  with the columns \code{obs}, \code{fit} and \code{theo}, and \code{as.fv} gives that for K.
}
\examples{
fit <- cdpp(swedishpines)
c(repul(fit), reach(fit))
pcfmodel(fit)(c(2, 5, 10))
plot(cdpp_curve(fit, interval = TRUE))
}
\keyword{spatial}
