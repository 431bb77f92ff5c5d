\name{simulate.cdpp}
\alias{simulate.cdpp}
\alias{envelope.cdpp}
\title{Simulate from a Fit}
\description{
  Draws patterns from a fit, freely or given what was seen in a region, and makes spatstat's envelopes
  from them.
}
\usage{
\method{simulate}{cdpp}(object, nsim = 1, seed = NULL, window = NULL, ..., W = NULL,
         given = NULL, exact = FALSE, drop = TRUE)
\method{envelope}{cdpp}(Y, fun = NULL, nsim = 99, ..., simulate = NULL, Yname = NULL)
}
\arguments{
  \item{object, Y}{A fit.}
  \item{nsim}{The number of patterns.}
  \item{seed}{Passed to \code{set.seed}, unless \code{NULL}. The random stream is put back afterwards.}
  \item{window, W}{Where to simulate; by default the first pattern's window, which is the only one
    for \code{"rkhs"}. A trend continues there, but the intensity stops rising where no DPP with that
    repulsion would exist. For a formula, a warning says if that withholds over 1\% of the points.}
  \item{given}{A pattern that was seen in its window. Only the rest of \code{window} is drawn, and only
    the new points are returned.}
  \item{exact}{From about 2,000 points a pattern is drawn tile after tile, each given the points near
    it. \code{TRUE} draws it whole, in cubic time. A Gibbs model has no exact draws: it is drawn by a
    Markov chain, with a message that says so, and a warning if the chain has not mixed.}
  \item{drop}{Whether one pattern is returned as itself, and not in a list.}
  \item{fun}{The summary function; by default \code{Kest}, or \code{K3est}.}
  \item{simulate, Yname, ...}{As for \code{\link[spatstat.explore]{envelope}}. \code{simulate} ignores
    \code{dppm}'s \code{trunc} and the like, and refuses \code{covariates}, \code{new.coef} and
    \code{n.cond}.}
}
\value{
  \code{simulate} gives a pattern or a list of them, with the attribute \code{"seed"} that
  \code{\link[stats]{simulate}} describes. \code{envelope} gives an envelope, or one for each replicate.
}
\seealso{\code{\link{cdpp_check}} for a test that combines several summaries.}
\examples{
fit <- cdpp(spruces)
plot(simulate(fit, 2, seed = 1))

## Fill in the part of a plot that was not surveyed
seen <- unmark(spruces[owin(c(0, 28), c(0, 38))])
plot(superimpose(seen = seen, drawn = simulate(fit, given = seen)))

plot(envelope(fit, Lest, nsim = 19, verbose = FALSE))
}
\keyword{spatial}
\keyword{datagen}
