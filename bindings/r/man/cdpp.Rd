\name{cdpp}
\alias{cdpp}
\alias{cdpp-package}
\title{Fit a Determinantal Point Process}
\description{
  Fits a determinantal point process (DPP) to a point pattern, or to replicates. \code{cdpp(X)} gives
  the model that predicts best, with nothing to tune. With a formula and a family it is called as
  \code{\link[spatstat.model]{dppm}} is, and maximises the likelihood.
}
\usage{
cdpp(X, model = "auto", trend = "auto", sigma = NULL, lambda = NULL,
     duplicates = "refuse", ..., data = NULL, formula, family, covariates)
}
\arguments{
  \item{X, formula}{A \code{ppp}, \code{pp3} or \code{ppx}; a list or a hyperframe of independent
    replicates; or a formula with one of those on its left, and the log intensity on its right.
    Marks are dropped, with a message. If they tell images apart, give \code{split(X)}.}
  \item{model, family}{\code{"auto"} chooses among \code{"poisson"}, \code{"stationary"}, which has a
    nonparametric kernel, and \code{"rkhs"}, the model of Fanuel and Bardenet. A family is
    \code{dppGauss}, \code{dppMatern}, \code{dppCauchy}, \code{dppBessel} or \code{dppPowerExp}, or its
    name. A call such as \code{dppMatern(nu = 2)} holds those parameters. \code{"gibbs"} is no DPP: it
    learns a pair potential, for points that are more regular than any DPP, and adds the estimates
    \code{core} and \code{packing}. \code{"any"} takes the better of \code{"auto"}'s choice and
    \code{"gibbs"}.}
  \item{trend}{Where there is no formula, what the log intensity follows: \code{"none"},
    \code{"linear"}, \code{"quadratic"} or \code{"smooth"}. \code{"auto"} chooses one if the model is
    also chosen, and is otherwise \code{"none"}.}
  \item{sigma, lambda}{The bandwidth, or one for each axis, and the penalty of \code{"rkhs"}. Either
    implies that model, and one that is left out is tuned.}
  \item{duplicates}{What to do with a point that repeats another, to which every DPP gives probability
    zero: \code{"refuse"}, \code{"drop"}, or \code{"jitter"}, which moves every point of a rounded
    pattern within its cell of the grid.}
  \item{...}{Further settings, by name. See below.}
  \item{data, covariates}{A list of the formula's covariates, or a hyperframe with a row for each
    pattern. It may also be the third argument, as in \code{dppm}.}
}
\section{Formulas}{
  A formula may use the coordinates \code{x}, \code{y} and \code{z}; images, with numbers, logical
  values or factors; functions of the coordinates; windows; tessellations; and a hyperframe's columns.
  It may have interactions, offsets, and bases such as \code{polynom} or \code{bs}. It needs an
  intercept, or a factor in place of one, and may have 32 other coefficients.

  A formula says all that the intensity follows, so \code{X ~ 1} is stationary, whereas
  \code{cdpp(X)} may find a trend. The spacing may still differ by direction.

  A term of images on one grid is used exactly, and so is a whole polynomial of the first or second
  degree. Any other is exact at the points, and is integrated on a fine grid, of 256 by 256 cells or
  more in the plane. Windows that lie far apart get up to a million cells. A fit predicts, simulates and
  scores in any window where its covariates have values. A covariate must have a value throughout the
  window, or at most a pixel away.

  A point on the border between two pixels takes the value of the upper or right one, whereas
  \code{ppm} alternates. A warning says if that concerns over a tenth of the points. The levels of a
  factor that are nowhere in the windows are dropped, as by \code{ppm}.

  Where the rows of a hyperframe have different covariates, they share one intercept, and anything
  that takes a place or a window refers to the first row. \code{\link{cdpp_replicate}} gives the
  others. Such a fit simulates and scores only within each row's own frame.
}
\section{Further settings}{
  \describe{
    \item{\code{geometry}}{How the spacing varies: \code{"none"}; \code{"linear"}, by direction;
      \code{"conformal"}, along a gradient; or \code{"smooth"}. The last two also change the intensity.
      It is chosen if the model is, and is otherwise \code{"none"}.}
    \item{\code{intensities}}{Whether replicates have one intensity, \code{"shared"}, or one each,
      \code{"separate"}. Their counts decide if the model is chosen, or under \code{"auto"}.}
    \item{\code{outside}}{\code{"refuse"} or \code{"drop"} a point outside its window, also in new data.}
    \item{\code{subset}}{A window or a logical image. Only the part of each pattern's window within it
      is fitted.}
    \item{\code{alpha, shape, intensity}}{Hold a family's parameter. An intensity can be held only
      with no trend.}
    \item{\code{tolerance, max_iterations}}{When the solver stops.}
    \item{\code{seed}}{That of jitter and of uniform nodes; by default 1. A fit does not use \R's
      random numbers.}
    \item{\code{covfunargs, nd, eps}}{As for \code{ppm}. The last two set the quadrature of
      \code{\link{fitted.cdpp}} and its like, and not the fit's own.}
    \item{\code{kernel}}{For \code{"rkhs"}: \code{"gaussian"}, \code{"laplace"}, \code{"matern32"} or
      \code{"matern52"}.}
    \item{\code{solver}}{For \code{"rkhs"}: \code{"factored"}, \code{"picard"} or \code{"closed-form"}.}
    \item{\code{calibrate}}{For \code{"rkhs"}: \code{TRUE} adds a Poisson background and a scale, as
      tuning always does.}
    \item{\code{rank_tolerance, max_rank}}{For \code{"rkhs"}: where the Gram matrix's factorisation
      stops.}
    \item{\code{quadrature, nodes, weights}}{For \code{"rkhs"}: \code{"gauss"} or \code{"uniform"}, and
      a number of nodes; or the nodes themselves, with any weights.}
  }
  \code{dppm}'s \code{method}, \code{startpar}, \code{statistic} and the other arguments of its search
  are accepted, and a message says that they are not used. So the estimates are not \code{dppm}'s,
  which come from a contrast or a composite likelihood.
}
\section{Options, errors and interrupts}{
  \code{options(cdpp.threads = )} sets the most threads to use: 2 by default, and 0 for one on each
  processor. OpenBLAS is held to one thread during a call. \code{cdpp.memory} is the most bytes to use,
  by default 8 GiB, and \code{cdpp.progress = TRUE} shows progress. A forked process, as under
  \code{mclapply}, has one thread.

  An error from the library has the class \code{"cdpp_error"}, and a \code{status} such as
  \code{"duplicate"}. An interrupt or a time limit stops any call.
}
\value{
  An object of class \code{"cdpp"}, which \code{saveRDS} can keep. Its elements \code{model},
  \code{trend} and \code{geometry} say what was fitted, \code{finding} how it varies, \code{choice} why
  it was chosen, and \code{warnings} what it cannot describe. A fit to one \code{ppp} with a formula
  or a family also has the class \code{"dppm"}, so that \code{Kinhom} and others take it, and that
  class's elements \code{X} and, for a family, \code{fitted}.
}
\references{
  Fanuel, M. and Bardenet, R. (2021) Nonparametric estimation of continuous DPPs with kernel methods.
  \emph{NeurIPS}. \doi{10.48550/arXiv.2106.14210}
}
\seealso{
  \code{\link{summary.cdpp}}, \code{\link{coef.cdpp}}, \code{\link{anova.cdpp}},
  \code{\link{predict.cdpp}}, \code{\link{simulate.cdpp}}, \code{\link{plot.cdpp}},
  \code{\link{cdpp_check}}, \code{\link{cdpp_compare}}, \code{\link{read_cdpp}}. The guide is in
  \file{docs/guide} of the source. A package installed from the tarball of \command{R CMD build} also has
  \code{vignette("cdpp")}.
}
\examples{
cdpp(spruces)

pines <- residualspaper$Fig1
cdpp(pines ~ 1, dppGauss)
cdpp(pines ~ x, dppMatern(nu = 2))

## Replicates, and three dimensions
cdpp(waterstriders)
cdpp(osteo$pts[[37]])
}
\keyword{spatial}
\keyword{models}
