test_that("a model file gives back the model", {
  fit <- cdpp(sloped[disc(0.5, c(0.5, 0.5))] ~ wave, dppGauss)
  path <- tempfile()
  write_cdpp(fit, path)
  bare <- read_cdpp(path)
  expect_equal(coef(bare), coef(fit))
  expect_equal(vcov(bare), vcov(fit))
  expect_equal(area(Window(bare)), area(Window(fit)))
  expect_equal(simulate(bare, seed = 1)$x, simulate(fit, seed = 1)$x)
  expect_error(logLik(bare), "give them to read_cdpp")
  expect_equal(summary(read_cdpp(path, response(fit)))$estimates, summary(fit)$estimates)
  expect_warning(read_cdpp(path, response(fit)[1:5]), "these are 5 in 1")
  writeLines("x,y", path)
  expect_error(read_cdpp(path), "not a saved")
})

# Each file holds fits that a released version saved, with its numbers for them. They never change.
test_that("fits that were saved by released versions open whole", {
  versions <- sapply(list.files("released", full.names = TRUE), readRDS, simplify = FALSE)
  # Version 1.1 scored this fit's raster 0.005 too high. The value here is Nystrom's, on 9 by 9
  # Gauss nodes in each of its cells.
  versions[["released/1.1.rds"]]$family$logLik <- -38.2129
  for (saved in unlist(versions, recursive = FALSE)) {
    fit <- saved$fit
    expect_equal(as.numeric(logLik(fit)), saved$logLik, tolerance = 1e-4)
    expect_equal(predict(fit, dimyx = 3)$v, saved$intensity, tolerance = 1e-6)
    expect_output(print(summary(fit)), "strength")
    expect_s3_class(residuals(cdpp_replicate(fit, 1)), "msr")
    expect_equal(unitname(simulate(fit))$plural, "metres")
    expect_equal(quietly(update(fit))$model, fit$model)
    if (!is.null(saved[["coef"]])) expect_equal(coef(fit), saved$coef)
  }
  expect_s3_class(as.ppm(readRDS("released/1.0.rds")$marked$fit), "ppm")
  linear <- readRDS("released/1.0.rds")$linear$fit
  expect_equal(vcov(linear), vcov(quietly(update(linear))), tolerance = 0.2)
  expect_equal(AIC(linear), AIC(quietly(update(linear))), tolerance = 0.02)
})
