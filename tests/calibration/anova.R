# How often the R package's anova rejects a true null at the 5% level.
#
#     Rscript tests/calibration/anova.R [PATTERNS]
suppressPackageStartupMessages(library(cdpp))
count <- as.integer(c(commandArgs(TRUE), 400)[1])
wave <- as.im(function(x, y) sin(6 * x) * cos(4 * y), square(1), dimyx = 32)

for (alpha in c(0.03, 0.045)) {
  patterns <- simulate(as.cdpp(dppGauss(lambda = 100, alpha = alpha)), count, seed = 1)
  p <- suppressWarnings(sapply(patterns, function(X) {
    flat <- cdpp(X ~ 1, dppGauss)
    p_of <- function(...) anova(...)[2, "Pr(>Chi)"]
    c(
      covariate = p_of(flat, cdpp(X ~ wave, dppGauss)),
      held_alpha = p_of(cdpp(X ~ 1, dppGauss, alpha = alpha), flat)
    )
  }))
  cat("alpha =", alpha, "\n")
  print(rowMeans(p <= 0.05))
}
