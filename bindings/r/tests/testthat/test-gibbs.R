set.seed(2)
discs <- rSSI(0.1, 45, square(1))
gibbs <- cdpp(discs, "gibbs")

test_that("a Gibbs fit reports its core and its potential", {
  expect_output(print(gibbs), "Gibbs point process.*core.*packing")
  own <- parameters(gibbs)
  expect_near(own$packing, own$intensity * pi * own$core^2 / 4)
  curve <- cdpp_curve(gibbs, "potential")
  expect_equal(curve$fit, cdpp_evaluate(gibbs, "potential", curve$r))
  expect_gt(cdpp_evaluate(gibbs, "potential", 0.05), 1)
  expect_near(mean(predict(gibbs)), intensity(gibbs))
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(gibbs))
})

test_that("its log-likelihood follows the seed, within its error", {
  one <- logLik(gibbs)
  other <- logLik(unserialize(serialize(gibbs, NULL)), seed = 2)
  expect_false(one == other)
  expect_lt(abs(c(one - other)), 5 * sqrt(attr(one, "se")^2 + attr(other, "se")^2))
  expect_null(attr(logLik(truth, even), "se"))
})

test_that("its draws say that they are not exact", {
  expect_message(simulate(gibbs, seed = 1), "Markov chain")
  expect_error(simulate(gibbs, exact = TRUE), "Gibbs")
  expect_silent(envelope(gibbs, nsim = 3, verbose = FALSE))
})

test_that("what only the other kind of model has is refused", {
  expect_error(cdpp_evaluate(gibbs, "eigenvalues"), "Gibbs")
  expect_error(cdpp_evaluate(gibbs, "correlation", c(0.5, 0.5)), "Gibbs")
  expect_error(dppkernel(gibbs), "Gibbs")
  expect_error(dppspecden(as_dppm(gibbs)), "Gibbs")
  expect_error(dppkernel(as_dppm(gibbs)), "Gibbs")
  expect_error(cdpp_curve(truth, "potential"), "no pair potential")
  expect_error(cdpp(discs, "family"), "gibbs")
})
