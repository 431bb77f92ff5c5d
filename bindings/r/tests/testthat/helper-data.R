# Synthetic patterns from known models.
truth <- as.cdpp(dppGauss(lambda = 100, alpha = 0.05, d = 2))
even <- simulate(truth, seed = 3)
attr(even, "seed") <- NULL
unitname(even) <- c("metre", "metres")

set.seed(1)
dense <- simulate(as.cdpp(dppGauss(lambda = 200, alpha = 0.036)))
sloped <- rthin(dense, function(x, y) exp(-x))
wave <- as.im(function(x, y) sin(5 * y) + x^2, square(1), dimyx = c(10, 8))
soil <- cut(wave, 3, labels = c("clay", "loam", "sand"))

quietly <- function(value) suppressMessages(suppressWarnings(value))

# ppm with so many quadrature points that its own error is small.
fine_ppm <- function(formula, ...) {
  ppm(formula, ..., nd = 160, forcefit = TRUE, rename.intercept = FALSE)
}

expect_near <- function(object, expected, tolerance = 1e-6) {
  expect_equal(as.numeric(unlist(object)), as.numeric(unlist(expected)), tolerance = tolerance)
}
