gauss <- cdpp(even ~ 1, dppGauss)
trended <- cdpp(sloped ~ wave + x, dppGauss)

test_that("every method of dppm gives a value or an error that says why", {
  generics <- attr(methods(class = "dppm"), "info")$generic
  expect_setequal(setdiff(generics, attr(methods(class = "cdpp"), "info")$generic), character())
  fits <- quietly(list(
    gauss, trended, truth, cdpp(sloped, "poisson", "smooth"),
    cdpp(even[1:20], sigma = 0.2, lambda = 0.01)
  ))
  plain <- setdiff(generics, c(
    "plot", "print", "unitname<-", "updateData", "spatialCovariateUnderModel", "objsurf",
    "spatialCovariateEvidence", "parres", "make.simulrecipe"
  ))
  for (fit in fits) {
    for (generic in c(plain, "vcov", "confint", "BIC")) {
      value <- tryCatch(quietly(do.call(generic, list(quote(fit)))), error = identity)
      expect_false(is.null(value), label = generic)
      # The package's own errors name no call.
      if (inherits(value, "error")) expect_null(conditionCall(value), label = value$message)
    }
  }
})

test_that("the interaction is that of spatstat's member", {
  member <- gauss$fitted
  r <- c(0.08, 0, 0.02, NA, 0.02)
  alpha <- parameters(gauss)$alpha
  expect_equal(pcfmodel(gauss)(r), 1 - exp(-2 * (r / alpha)^2))
  expect_near(Kmodel(gauss)(r), pi * r^2 - pi * alpha^2 / 2 * (1 - exp(-2 * (r / alpha)^2)), 1e-4)
  expect_equal(reach(gauss), reach(member), tolerance = 1e-6)
  expect_equal(repul(gauss), npoints(even) * pi * alpha^2 / 2, tolerance = 1e-6)
  expect_near(mean(repul(trended) / intensity(trended)), pi * parameters(trended)$alpha^2 / 2)
  curve <- as.fv(gauss)
  expect_equal(curve$obs, Kest(even, r = curve$r, correction = "translate")$trans, tolerance = 0.02)
})

test_that("the Poisson view has the fit's intensity", {
  for (fit in quietly(list(trended, cdpp(sloped, "poisson", "smooth")))) {
    expect_equal(as.vector(fitted(as.ppm(fit))), fitted(fit), tolerance = 0.005)
    expect_lt(abs(integral(residuals(fit))), 1)
    expect_equal(sum(spatialCovariateUnderModel(fit, wave)$wt), npoints(sloped), tolerance = 0.01)
  }
  weighted <- Kinhom(sloped, fitted(trended, dataonly = TRUE))
  expect_near(Kinhom(sloped, trended, leaveoneout = FALSE)$iso, weighted$iso)
  expect_near(effectfun(trended, "x", wave = 0)$lambda[1], exp(coef(trended)[1]))
  expect_near(intensity(trended$fitted)$v, predict(trended)$v)
  expect_equal(coef(as.ppm(trended)), coef(trended))
  expect_equal(model.matrix(trended), model.matrix(as.ppm(trended)), ignore_attr = TRUE)
  expect_equal(nrow(model.frame(trended)), length(fitted(trended)))
  expect_equal(model.images(trended, dimyx = dim(wave))$wave$v, wave$v, ignore_attr = TRUE)
})

test_that("diagnostics see the fit's intensity", {
  fit <- cdpp(sloped ~ x, dppGauss)
  # Any intensity that is monotone in x ranks places as x does.
  rank <- abs(mean(sloped$x) - 0.5) + 0.5
  expect_near(auc(fit)[[1]], rank, 0.02)
  expect_s3_class(roc(fit), "fv")
  evidence <- spatialCovariateEvidence(fit, "x", jitter = FALSE)$values
  expect_near(evidence$lambdaX, fitted(fit, dataonly = TRUE), 0.02)
})

test_that("the generics of later spatstat have methods", {
  skip_if_not(exists("Lmodel") && exists("make.simulrecipe"), "spatstat is too old to have them")
  expect_near(Lmodel(gauss)(0.1), sqrt(Kmodel(gauss)(0.1) / pi))
  expect_false(is.poissonclusterprocess(gauss))
  expect_s3_class(parres(trended, "x"), "parres")
  bands <- envelope(even, nsim = 3, simulate = gauss, savepatterns = TRUE, verbose = FALSE)
  expect_near(mean(sapply(attr(bands, "simpatterns"), npoints)), npoints(even), 0.2)
})

test_that("only independent points have bands on their partial residuals", {
  skip_if_not(exists("parres.dppm"), "spatstat is too old to have it")
  expect_named(parres(trended, "x"), c("x", "h", "fit"))
  expect_false("hi" %in% names(parres(quietly(cdpp(sloped, "stationary", "linear")), "x")))
  expect_true("hi" %in% names(parres(cdpp(sloped ~ x, "poisson"), "x")))
})

test_that("predictions are those of the same Poisson ppm", {
  fit <- cdpp(sloped ~ wave + x, "poisson")
  rival <- fine_ppm(sloped ~ wave + x)
  places <- data.frame(x = c(0.1, 0.7), y = c(0.25, 0.95))
  same <- function(...) {
    expect_near(predict(fit, ...), predict(rival, ...), 0.02)
  }
  same(locations = places)
  same(locations = places, se = TRUE)
  same(locations = places, covariates = list(wave = 2 * wave))
  same(locations = places, new.coef = c(1, 2, 3))
  same(type = "count", window = quadrats(sloped, 2))
  expect_equal(predict(fit, type = "count"), npoints(sloped), tolerance = 1e-6)
  found <- predict(fit, locations = places, se = TRUE)
  band <- predict(fit, locations = places, interval = "confidence", level = 0.9)
  expect_equal(band[, "hi"], found$estimate * exp(qnorm(0.95) * found$se / found$estimate))
})

test_that("the likelihood of a whole is that of a part times that of the rest", {
  seen <- even[owin(c(0, 0.4), c(0, 1))]
  expect_near(logLik(gauss, seen) + logLik(gauss, given = seen), logLik(gauss), 1e-4)
  image <- predict(gauss, given = seen)
  expect_equal(max(image[Window(seen)]), 0)
  expect_equal(image[list(x = 0.9, y = 0.5)], intensity(gauss), tolerance = 1e-3)
})

test_that("the criteria follow from the log-likelihood", {
  expect_equal(AIC(gauss), 4 - 2 * as.numeric(logLik(gauss)))
  expect_equal(BIC(gauss), 2 * log(npoints(even)) - 2 * as.numeric(logLik(gauss)))
  poisson <- cdpp(even, "poisson")
  expect_equal(AIC(gauss, poisson)["poisson", "AIC"], AIC(ppm(even)))
  surface <- objsurf(gauss, ngrid = 3, xlim = c(0.04, 0.08), ylim = c(80, 120))
  member <- as.cdpp(dppGauss(lambda = 100, alpha = 0.04, d = 2))
  expect_equal(surface$z[1, 2], as.numeric(logLik(member, even)), tolerance = 1e-3)
  expect_true(is.na(surface$z[3, 3]))
})

test_that("the kernels are the Gaussian family's", {
  places <- cbind(c(0.5, 0.53), 0.5)
  expect_near(cdpp_evaluate(truth, "correlation", places, c(0.5, 0.54)), 100 * exp(-c(0.64, 1)))
  expect_equal(cdpp_evaluate(truth, "spectrum", 4), 100 * pi * 0.05^2 * exp(-(pi * 0.05 * 4)^2))
  expect_equal(cdpp_evaluate(truth, "map", c(0.2, 0.3))$derivatives[, , 1], diag(2))
  eigenvalues <- cdpp_evaluate(truth, "eigenvalues")
  count <- cdpp_evaluate(truth, "count")
  expect_equal(count[["variance"]], count[["mean"]] - sum(eigenvalues^2), tolerance = 0.01)
  expect_near(-cdpp_evaluate(truth, "log_determinant"), logLik(truth, even[integer()]), 1e-3)
})

test_that("the paper's model is the sum that its details give", {
  fit <- quietly(cdpp(even[1:15], sigma = 0.2, lambda = 0.01, quadrature = "uniform", nodes = 300))
  details <- cdpp_details(fit)
  features <- exp(-colSums((t(details$centres) - c(0.3, 0.6))^2) / (2 * 0.2^2)) %*% details$factor
  expect_equal(cdpp_evaluate(fit, "likelihood", c(0.3, 0.6)), sum(features^2), tolerance = 1e-6)
  thinned <- function(gamma) cdpp_evaluate(fit, "intensity", c(0.3, 0.6), gamma = gamma)
  expect_lt(thinned(2), thinned(1))
  errors <- sapply(c(100, 1e4), function(nodes) cdpp_evaluate(fit, "bounds", nodes = nodes)[[2]])
  expect_gt(errors[1], errors[2])
  expect_error(AIC(fit), "held out")
})

test_that("printing shows the repulsion, and every panel draws", {
  expect_output(print(gauss), sprintf("strength +%.4g", repul(gauss)))
  expect_output(print(summary(trended)), "The points repel each other")
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(trended, what = c("intensity", "statistic", "residuals", "K", "L", "G")))
})
