# K and L against spatstat's, on a box and on a polygon with a hole.
#
#     Rscript tests/clients/kest.R PROGRAM
suppressPackageStartupMessages(library(spatstat.explore))

program <- commandArgs(trailingOnly = TRUE)[1]
setwd(tempdir())
set.seed(1)
r <- seq(0, 1.5, by = 0.05)

compare <- function(window, text, tolerance) {
  X <- spatstat.random::runifpoint(120, window)
  write.csv(coords(X), "points.csv")
  system2(program, c("fit points.csv --model poisson -o model --window", text), stdout = FALSE)
  theirs <- Kest(X, r = r, correction = "translate")$trans
  for (what in c("k", "l")) {
    words <- c("eval model points.csv --grid 31 --reach 1.5 --what", what)
    ours <- read.csv(text = system2(program, words, stdout = TRUE))$observed
    expected <- if (what == "k") theirs else sqrt(theirs / pi)
    error <- max(abs(ours / expected - 1), na.rm = TRUE)
    cat(sprintf("%s on a %s differs from spatstat's by %.2g\n", toupper(what), window$type, error))
    stopifnot(error < tolerance)
  }
}

compare(owin(c(0, 8), c(0, 6)), "0,8,0,6", 1e-9)

# spatstat takes a polygon's set covariance from pixels.
spatstat.options(npixel = 512)
compare(
  owin(poly = list(
    list(x = c(0, 8, 7, 3, 0), y = c(0, 1, 6, 4, 6)), list(x = c(2, 3, 5), y = c(1, 3, 2))
  )),
  shQuote("POLYGON ((0 0, 8 1, 7 6, 3 4, 0 6, 0 0), (2 1, 3 3, 5 2, 2 1))"), 0.005
)
