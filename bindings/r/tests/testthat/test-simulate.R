test_that("W and window both place the draws", {
  region <- disc(0.4, c(5, 5))
  drawn <- simulate(truth, 40, seed = 1, W = region)
  expect_equal(Window(drawn[[1]]), region)
  expect_equal(mean(sapply(drawn, npoints)), 100 * area(region), tolerance = 0.05)
  expect_equal(simulate(truth, 40, 1, region), drawn)
  expect_length(simulate(truth, 0), 0)
})

test_that("a seed leaves the user's stream alone, and is recorded", {
  set.seed(5)
  before <- .Random.seed
  drawn <- simulate(truth, seed = 7)
  expect_identical(.Random.seed, before)
  expect_equal(attr(drawn, "seed"), structure(7, kind = as.list(RNGkind())))
  set.seed(7)
  expect_equal(simulate(truth)$x, drawn$x)

  rm(".Random.seed", envir = globalenv())
  simulate(truth, seed = 7)
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("with no seed, the attribute is the state that gives the draw again", {
  drawn <- simulate(truth)
  expect_false(identical(simulate(truth)$x, drawn$x))
  assign(".Random.seed", attr(drawn, "seed"), globalenv())
  expect_identical(simulate(truth), drawn)
})

test_that("conditional draws keep away from what was seen", {
  seen <- ppp(rep(0.499, 12), (1:12 - 0.5) / 12, c(0, 0.5), c(0, 1))
  drawn <- simulate(truth, 100, seed = 1, given = seen)
  x <- unlist(lapply(drawn, `[[`, "x"))
  expect_gt(min(x), 0.5)
  strip <- owin(c(0.5, 0.52), c(0, 1))
  expected <- predict(truth, strip, type = "count", given = seen)
  expect_lt(expected, 1.8)
  expect_lt(abs(sum(x < 0.52) / 100 - expected), 4 * sqrt(expected / 100))
})

test_that("an envelope is made of the model's patterns", {
  set.seed(1)
  fit <- cdpp(even, dppGauss)
  found <- envelope(fit, nsim = 25, r = seq(0, 0.05, 0.01), verbose = FALSE, savepatterns = TRUE)
  expect_equal(found$mmean[6], Kmodel(fit)(0.05), tolerance = 0.1)
  expect_equal(anyDuplicated(sapply(attr(found, "simpatterns"), function(X) X$x[1])), 0)
  expect_s3_class(dclf.test(fit, Lest, nsim = 4, verbose = FALSE), "htest")
})

test_that("a time limit is an error that try catches", {
  on.exit(setTimeLimit())
  result <- try(silent = TRUE, {
    setTimeLimit(elapsed = 0.2, transient = TRUE)
    simulate(truth, 1e5)
  })
  expect_match(result, "time limit")
  expect_s3_class(simulate(truth), "ppp")
})
