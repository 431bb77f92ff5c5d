\name{update.cdpp}
\alias{update.cdpp}
\alias{updateData.cdpp}
\title{Fit Again, with Changes}
\description{
  Fits again with another formula, family, pattern or setting. All else is as the fit keeps it: its
  points, its covariates and the functions that its formula calls, though not the global variables that
  those use.
}
\usage{
\method{update}{cdpp}(object, ..., evaluate = TRUE, envir = NULL)
\method{updateData}{cdpp}(model, X, ...)
}
\arguments{
  \item{object, model}{A fit.}
  \item{...}{A formula, in which a dot is what was there; patterns; a family; or any argument of
    \code{\link{cdpp}} by name.}
  \item{envir}{Passed by spatstat, and ignored: a fit keeps its data.}
  \item{evaluate}{\code{FALSE} returns the call.}
  \item{X}{New patterns.}
}
\value{A fit, or a call.}
\examples{
fit <- cdpp(residualspaper$Fig1 ~ x, dppGauss)
update(fit, ~ . + y)
update(fit, dppCauchy(nu = 1))
}
\keyword{spatial}
