test_that("dppm's ways of naming the data and the family all give one fit", {
  fit <- cdpp(sloped ~ wave, dppGauss)
  images <- list(Z = wave)
  for (same in list(
    cdpp(formula = sloped ~ wave, family = dppGauss), cdpp(sloped ~ wave, "dppGauss"),
    cdpp(sloped ~ Z, dppGauss(), images), cdpp(sloped ~ ., "gauss", data = images),
    cdpp(sloped, ~Z, dppGauss, covariates = images), cdpp(quadscheme(sloped) ~ wave, dppGauss),
    cdpp(formula = sloped ~ Z, dppGauss, images), cdpp(sloped ~ Z, family = dppGauss, images)
  )) {
    expect_equal(unname(coef(same)), unname(coef(fit)))
    expect_equal(parameters(same), parameters(fit))
  }
  expect_message(cdpp(even ~ 1, dppGauss, method = "c", rmax = 1), "does not use method, rmax")
})

test_that("a family holds the parameters that it is called with", {
  expect_equal(parameters(cdpp(even ~ 1, dppMatern(nu = 2)))$nu, 2)
  both <- cdpp(even ~ 1, dppBessel(sigma = 1, alpha = 0.04))
  expect_equal(parameters(both)[1:2], list(alpha = 0.04, sigma = 1))
  held <- cdpp(even ~ 1, dppGauss(lambda = 90))
  score <- function(alpha) logLik(as.cdpp(dppGauss(lambda = 90, alpha = alpha, d = 2)), even)
  best <- optimize(score, c(0.02, 0.059), maximum = TRUE, tol = 1e-5)$maximum
  expect_near(held$fitted$fixedpar$alpha / best, 1, 0.01)
  expect_equal(coef(held), c("(Intercept)" = log(90)))
})

test_that("the calls of version 1.0 mean what they did", {
  expect_identical(class(cdpp(even)), "cdpp")
  expect_equal(cdpp(even, "p")$model, "poisson")
  expect_equal(cdpp(sloped, mod = "pois", t = "l", dup = "d")$trend, "linear")
  expect_equal(cdpp(even, c("auto", "poisson", "stationary", "rkhs"), NULL)$bytes, cdpp(even)$bytes)
})

test_that("bad input is refused by name", {
  expect_error(cdpp(1:3), "must be a ppp")
  expect_error(cdpp(~x), "points on its left")
  expect_error(cdpp(even, "strauss"), "model should be one of")
  expect_error(cdpp(even, geomtry = "none"), "no argument \"geomtry\"")
  expect_error(cdpp(even, alpha = 0.01), "belong to a family")
  expect_error(cdpp(even, dppGauss, lambda = 2), "belong to the rkhs model")
  expect_error(cdpp(even, dppGauss(d = 3)), "d = 3")
  expect_error(cdpp(even, max_iterations = -1), "whole number")
  expect_error(cdpp(even ~ x, trend = "smooth"), "formula is the trend")
  expect_error(cdpp(even ~ elevation), "\"elevation\" is not in data")
  expect_error(cdpp(even ~ x - 1), "needs an intercept")
  expect_error(cdpp(even, dppGauss(alpha = 0.01), alpha = 0.02), "both in the family and beside")
  expect_error(cdpp(even ~ rank(x)), "depends on where else")
  expect_error(cdpp(list(even, even) ~ t, data = list(t = 1:2)), "column of a hyperframe")
  expect_warning(cdpp(list(even, rescale(even, 1, "km")), "poisson"), "both in metres and in km")
  refusal <- expect_error(cdpp(even[c(1, 1:9)]), "duplicates to \"drop\"", class = "cdpp_error")
  expect_equal(refusal$status, "duplicate")
})
