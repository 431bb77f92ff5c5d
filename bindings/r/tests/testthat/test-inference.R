test_that("the intervals hold the truth, and repulsion narrows a coefficient's", {
  fit <- cdpp(sloped ~ x, dppGauss)
  intervals <- confint(fit, c("x", "alpha"))
  expect_true(all(intervals[, 1] < c(-1, 0.036) & c(-1, 0.036) < intervals[, 2]))
  expect_lt(vcov(fit)["x", "x"], 0.9 * vcov(ppm(sloped ~ x))["x", "x"])
  expect_equal(confint(fit, level = 0.8), confint.default(fit, level = 0.8))
  expect_error(confint(fit, "alpha", level = 0.8), "only the level 0.95")
  expect_error(confint(fit, "beta"), "parm must be among")
})

test_that("anova chooses the test that suits each pair", {
  flat <- cdpp(sloped ~ 1, dppGauss)
  fit <- cdpp(sloped ~ x + wave, dppGauss)
  wald <- function(terms) {
    statistic <- sum(coef(fit)[terms] * solve(vcov(fit)[terms, terms], coef(fit)[terms]))
    pchisq(statistic, length(terms), lower.tail = FALSE)
  }
  p_of <- function(...) anova(...)[["Pr(>Chi)"]][-1]
  expect_equal(p_of(flat, fit), wald(c("x", "wave")))
  expect_equal(p_of(fit)[2], wald("wave"))
  expect_equal(p_of(flat), summary(flat)$p.value)
  held <- cdpp(sloped ~ 1, dppGauss(alpha = 0.02))
  expect_equal(p_of(held, flat), pchisq(deviance(held) - deviance(flat), 1, lower.tail = FALSE))
  expect_equal(p_of(cdpp(sloped ~ 1, "poisson"), fit), 2 * min(wald(2:3), summary(fit)$p.value))
  expect_true(is.na(p_of(flat, cdpp(sloped ~ x, dppBessel))))
  expect_true(is.na(p_of(cdpp(sloped ~ y, dppGauss), fit)))
  expect_error(anova(flat, cdpp(even)), "same points")
})

test_that("a trend that lowers the likelihood is explained, and doubted", {
  pines <- spatstat.data::swedishpines
  fits <- lapply(c(pines ~ 1, pines ~ x), function(trend) quietly(cdpp(trend, "stationary")))
  expect_lt(logLik(fits[[2]]), logLik(fits[[1]]))
  expect_output(print(anova(fits[[1]], fits[[2]])), "lower log-likelihood")
  expect_output(print(anova(fits[[2]], fits[[1]])), "lower log-likelihood")
  expect_output(print(fits[[2]]), "chance")
  table <- anova(quietly(cdpp(pines ~ x, "poisson")))
  expect_false(any(grepl("Note", attr(table, "heading"))))
})

test_that("tables mark what is censored, and L is drawn less r", {
  fit <- quietly(cdpp(spatstat.data::cells, dppGauss))
  table <- summary(fit, nsim = 19)$estimates
  expect_equal(rownames(table)[table$censored], c("strength", "radius"))
  expect_equal(formula(cdpp_curve(fit, "L")), ".-r~r")
})

test_that("the test of fit rejects Poisson for repulsive points, and keeps the truth", {
  regular <- simulate(as.cdpp(dppBessel(lambda = 100, alpha = 0.055, sigma = 0)), seed = 1)
  result <- cdpp_check(cdpp(regular, "poisson"), nsim = 199)
  expect_lt(result$p.value, 0.05)
  expect_output(print(result), "rejected")
  expect_gt(cdpp_check(truth, even, "L", nsim = 39)$p.value, 0.05)
})

test_that("groups of different repulsion are told apart, by all the permutations", {
  set.seed(1)
  table <- hyperframe(
    Points = c(simulate(truth, 4), rpoispp(60, nsim = 4)), kind = rep(c("dpp", "poisson"), each = 4)
  )
  result <- quietly(cdpp_compare(Points ~ kind, table, model = dppGauss))
  expect_equal(result$p.value, 2 / choose(8, 4))
  expect_gt(repul(result$fits$dpp), repul(result$fits$poisson))
  expect_error(cdpp_compare(table$Points, 1:2), "each of the 8 patterns")
  expect_error(cdpp_compare(table$Points, rep(1, 8)), "nothing to permute")
})

test_that("the band and the smoothed residuals hold the truth", {
  fit <- cdpp(even)
  band <- cdpp_curve(fit, r = c(0.02, 0.04), interval = TRUE)
  expect_true(all(band$lo < pcfmodel(truth)(band$r) & pcfmodel(truth)(band$r) < band$hi))
  smoothed <- cdpp_residuals(fit, bandwidth = 0.2, dimyx = 16)
  expected <- density(even, 0.2, dimyx = 16) - intensity(fit)
  expect_lt(max(abs(smoothed$residual - expected) / smoothed$se), 0.5)
})

test_that("groups are compared within a subset", {
  plots <- simulate(truth, 8, seed = 1)
  pairs <- function(...) quietly(cdpp_compare(..., groups = rep(1:2, 4), model = "poisson"))
  expect_equal(
    pairs(plots, subset = square(0.6))$close_pairs,
    pairs(lapply(plots, `[`, square(0.6)))$close_pairs
  )
})

test_that("a check says when it could not have rejected", {
  expect_output(print(cdpp_check(truth, even, nsim = 9)), "So few simulations")
})
