\name{anova.cdpp}
\alias{anova.cdpp}
\alias{logLik.cdpp}
\alias{AIC.cdpp}
\alias{BIC.cdpp}
\alias{extractAIC.cdpp}
\alias{deviance.cdpp}
\alias{df.residual.cdpp}
\alias{nobs.cdpp}
\alias{objsurf.cdpp}
\title{The Likelihood, and Comparing Fits}
\description{
  The log-likelihood of the fitted or of new patterns, information criteria, tests between fits, and
  the likelihood's surface.
}
\usage{
\method{logLik}{cdpp}(object, newdata = NULL, ..., given = NULL, seed = 1)
\method{AIC}{cdpp}(object, ..., k = 2)
\method{BIC}{cdpp}(object, ...)
\method{extractAIC}{cdpp}(fit, scale = 0, k = 2, ...)
\method{deviance}{cdpp}(object, ...)
\method{df.residual}{cdpp}(object, ...)
\method{nobs}{cdpp}(object, ...)
\method{anova}{cdpp}(object, ..., test = "Chisq")
\method{objsurf}{cdpp}(x, ..., ngrid = 16, xlim = NULL, ylim = NULL, ratio = 1.5,
        verbose = FALSE)
}
\arguments{
  \item{object, fit, x}{A fit.}
  \item{newdata}{A pattern, or a list of them, in any windows; by default those that were fitted.}
  \item{given}{A pattern that was seen in its window. Only the rest of each window is then scored.}
  \item{...}{For \code{AIC}, \code{BIC} and \code{anova}, further fits to the same data.}
  \item{seed}{The seed of a Gibbs model's log-likelihood.}
  \item{k}{The penalty for each degree of freedom.}
  \item{scale, verbose}{Ignored.}
  \item{test}{\code{"Chisq"} or \code{"LRT"} adds p-values, and \code{NULL} leaves them out.}
  \item{ngrid, xlim, ylim, ratio}{The grid, as for \code{objsurf} of a \code{dppm}.}
}
\details{
  This is the likelihood itself, and not a composite one. Under a Poisson model it is
  \eqn{N \log \rho - \rho |W|}{N log(rho) - rho |W|}, as for \code{ppm}, so the two can be compared. A
  penalised parameter counts for less than one degree of freedom. The \code{"rkhs"} model has no such
  count: compare it on \code{newdata}. \code{step} and \code{drop1} work on a fit with a formula, but
  take a term's p-value from \code{anova}, since its deviance is only roughly chi-squared. A trend is
  fitted by Poisson regression and then thins the DPP. For very regular points a further term can
  therefore lower the log-likelihood, and AIC cannot choose the trend.

  A Gibbs model's log-likelihood comes from simulation, and its attribute \code{"se"} is the Monte Carlo
  standard error. For several patterns that is the sum of theirs, which errs on the high side.

  Where replicates have an intensity each, \code{logLik} takes those for random, as they are in new
  patterns. \code{AIC} and \code{anova} take them for parameters.

  \code{anova} tests each fit against the one before, and its heading names each test:
  \itemize{
    \item Wald's, with \code{\link{vcov.cdpp}}, where one trend lies within the other, in one model;
    \item the Monte Carlo test of \code{\link{summary.cdpp}}, for Poisson against a DPP with the same
      trend, or both tests by Bonferroni's rule if its trend is larger;
    \item the likelihood ratio, for a family's held parameter.
  }
  Of one fit, it adds the terms in turn, or with no terms sets the fit against a Poisson one.

  \code{objsurf} needs a family with two free parameters. It takes the first two of alpha, the shape
  and the intensity, and is \code{NA} where no DPP exists.
}
\value{As for the generic functions. \code{nobs} counts the points, and \code{deviance} is minus twice
  the log-likelihood.}
\examples{
pines <- residualspaper$Fig1
flat <- cdpp(pines ~ 1, dppGauss)
sloped <- cdpp(pines ~ x + y, dppGauss)
AIC(flat, sloped)
anova(flat, sloped)

## How well one half predicts the other
left <- cdpp(spruces[owin(c(0, 28), c(0, 38))])
logLik(left, spruces[owin(c(28, 56), c(0, 38))])
}
\keyword{spatial}
