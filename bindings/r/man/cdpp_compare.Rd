\name{cdpp_compare}
\alias{cdpp_compare}
\alias{print.cdpp_compare}
\title{Compare the Repulsion of Groups}
\description{
  A permutation test of whether groups of replicates differ in their repulsion. Each pattern is
  measured in units of its own spacing, so densities, trends and windows may differ.
}
\usage{
cdpp_compare(X, groups = NULL, ..., data = NULL, nsim = NULL, seed = 1)
\method{print}{cdpp_compare}(x, ...)
}
\arguments{
  \item{X}{A list of patterns, or a formula such as \code{Points ~ group}.}
  \item{groups}{For a list, each pattern's group.}
  \item{...}{Passed to \code{\link{cdpp}}, which fits each group. The test does not depend on the fits,
    but follows \code{subset}, \code{duplicates} and \code{outside}.}
  \item{data}{For a formula, a hyperframe. It may also be the second argument.}
  \item{nsim}{The most permutations; by default 19,999. If there are no more, all are tried.}
  \item{seed}{Their seed. \code{NULL} takes one from \R's random numbers.}
  \item{x}{The test's result.}
}
\value{
  An \code{"htest"}. Beside \code{p.value} it has \code{least_p_value}, the lowest that these patterns
  could give; \code{close_pairs}, each pattern's over those of independent points, by group;
  \code{mean_close_pairs}, which weighs the patterns by their points; and \code{fits}.

  \code{conclusion} is the result in words, and \code{verdict} its code, such as \code{"groups_differ"}.
  \code{conclusions} is a data frame of its sentences and any caveats, each with a code.
}
\examples{
regular <- simulate(as.cdpp(dppBessel(lambda = 50, alpha = 0.07, sigma = 0, d = 2)), 4, seed = 1)
set.seed(1)
plots <- hyperframe(
  Points = c(regular, rpoispp(80, nsim = 4)), stand = rep(c("old", "young"), each = 4)
)
cdpp_compare(Points ~ stand, data = plots)
}
\keyword{spatial}
\keyword{htest}
