test_that("marks are dropped with a message, and units are kept", {
  expect_message(fit <- cdpp(setmarks(even, even$x)), "marks are dropped")
  expect_equal(response(fit), even)
  for (made in list(fit, predict(fit), simulate(fit, W = square(0.5)), as.fv(fit))) {
    expect_equal(unitname(made), unitname(even))
  }
  unitname(fit) <- "km"
  expect_equal(unitname(simulate(fit))$singular, "km")
})

test_that("a mask is the union of its pixels", {
  mask <- as.mask(setminus.owin(owin(c(0, 1), c(0, 0.8)), disc(0.2, c(0.3, 0.5))), dimyx = c(9, 14))
  X <- even[mask]
  expect_equal(intensity(cdpp(X, "poisson")), npoints(X) / area(mask))
  drawn <- simulate(cdpp(X), seed = 1)
  expect_true(all(inside.owin(drawn, w = mask)))
})

test_that("dropped and jittered points are those that the fit keeps", {
  expect_warning(fit <- cdpp(even[c(1, seq_len(npoints(even)))], duplicates = "drop"), "dropped 1")
  expect_equal(nobs(fit), npoints(even))
  rounded <- ppp(round(even$x, 1), round(even$y, 1), check = FALSE)
  moved <- response(quietly(cdpp(rounded, duplicates = "jitter")))
  expect_lte(max(abs(moved$x - rounded$x)), 0.05)
  expect_false(any(duplicated(moved)))
  strayed <- ppp(c(even$x, 2), c(even$y, 2), check = FALSE)
  expect_error(cdpp(strayed), "outside to \"drop\"")
  expect_equal(nobs(quietly(cdpp(strayed, outside = "drop"))), npoints(even))
})

test_that("points on a line and in space are fitted and drawn as they came", {
  solid <- simulate(as.cdpp(dppGauss(lambda = 80, alpha = 0.12, d = 3)), seed = 1)
  expect_s3_class(solid, "pp3")
  fit <- cdpp(solid ~ z, "poisson")
  mean_height <- function(b) 1 / (1 - exp(-b)) - 1 / b
  expect_equal(mean_height(coef(fit)[["z"]]), mean(coords(solid)$z), tolerance = 1e-4)
  expect_equal(predict(fit, locations = solid), fitted(fit))
  expect_near(predict(fit, box3(), type = "count"), npoints(solid), 1e-3)
  expect_s3_class(domain(fit), "box3")
  expect_error(predict(fit), "planar")
  expect_error(residuals(fit), "in the plane")

  line <- simulate(as.cdpp(dppGauss(lambda = 1, alpha = 0.5, d = 1), boxx(c(0, 200))), seed = 1)
  expect_equal(parameters(cdpp(line, dppGauss))$alpha, 0.5, tolerance = 0.15)
})

test_that("lists and hyperframes are replicates", {
  patterns <- simulate(truth, 3, seed = 2, W = square(0.6))
  fit <- cdpp(patterns)
  table <- hyperframe(Points = patterns, plot = 1:3)
  expect_equal(cdpp(table)$bytes, fit$bytes)
  expect_equal(coef(cdpp(Points ~ 1, data = table)), coef(fit))
  expect_equal(lengths(fitted(fit, dataonly = TRUE)), sapply(patterns, npoints))
  expect_error(as.ppm(fit), "cdpp_replicate")
})

test_that("a replicate with its own intensity expects its own count", {
  fit <- quietly(cdpp(list(dense = even, sparse = even[1:20]), "poisson", intensities = "separate"))
  expect_equal(intensity(cdpp_replicate(fit, "sparse")), 20, tolerance = 1e-6)
})

test_that("a subset is cut from the window, and an update starts from the whole", {
  mean_density <- function(X) npoints(X) / volume(domain(X))
  fitted_density <- function(...) intensity(quietly(cdpp(..., model = "poisson", trend = "none")))
  round <- even[disc(0.4, c(0.5, 0.5))]
  left <- owin(c(0, 0.5), c(0, 1))
  expect_near(fitted_density(round, subset = left), npoints(round[left]) / (area(round) / 2), 1e-5)
  high <- wave > 0.5
  expect_near(fitted_density(even, subset = high), mean_density(even[solutionset(high)]))
  expect_error(cdpp(even, subset = shift(left, c(5, 0))), "leaves nothing")

  set.seed(1)
  solid <- runifpoint3(60)
  beyond <- box3(c(0.5, 3), c(-1, 2), c(0, 1))
  expect_near(fitted_density(solid, subset = beyond), 2 * sum(coords(solid)$x > 0.5))

  small <- update(quietly(cdpp(even ~ 1, "poisson", subset = square(0.6))), ~x)
  expect_near(coef(update(small, subset = left)), coef(cdpp(even[left] ~ x, "poisson")))
  expect_equal(nobs(update(small, subset = NULL)), npoints(even))
  expect_equal(nrow(anova(quietly(cdpp(round ~ x, "poisson", subset = left)))), 2)
})

test_that("a column that hyperframe takes whole for each row is refused by name", {
  rows <- hyperframe(Points = list(even, sloped), mixed = list(wave, function(x, y) x))
  expect_error(cdpp(Points ~ mixed, data = rows), "\"mixed\" needs one value")
})

test_that("a fit in space is counted and summarised", {
  set.seed(1)
  solid <- runifpoint3(30)
  fit <- quietly(cdpp(solid ~ z, "poisson"))
  expect_identical(nobs(fit), 30L)
  expect_equal(AIC(fit), 4 - 2 * as.numeric(logLik(fit)))
  expect_equal(nrow(quietly(anova(fit))), 2)
  expect_output(print(quietly(summary(fit, nsim = 19))), "30 points")
})

test_that("the advice on marks can be followed", {
  few <- even[1:40]
  kinds <- rep(c("a", "b"), 20)
  for (marks in list(factor(kinds), kinds, data.frame(size = 1:40, kind = factor(kinds)))) {
    X <- setmarks(few, marks)
    advice <- capture_messages(suppressWarnings(cdpp(X, "poisson")))
    parts <- eval(str2lang(sub(".*lapply\\((.*), cdpp\\)\\. .*", "\\1", advice)))
    expect_equal(unname(sapply(parts, npoints)), c(20, 20))
  }
  expect_message(suppressWarnings(cdpp(setmarks(few, 1:40), "poisson")), "not modelled")
  expect_error(cdpp(as.data.frame(X)), "as.ppp\\(table, W\\)")
})

test_that("a missing pattern or covariate is named", {
  absent <- function(class) structure(list(), class = c("NAobject", class))
  for (gap in list(absent("ppp"), NULL, NA)) {
    expect_error(cdpp(list(even, gap, even)), "pattern 2 of the data is missing")
  }
  expect_error(cdpp(even ~ Z, data = list(Z = absent("im"))), "\"Z\" is missing")
})

test_that("outside = \"drop\" serves wherever points are given", {
  plots <- simulate(truth, 8, seed = 1, W = square(0.5))
  strayed <- plots
  strayed[[1]] <- ppp(c(plots[[1]]$x, 2), c(plots[[1]]$y, 2), window = square(0.5), check = FALSE)
  compared <- function(X, ...) quietly(cdpp_compare(X, rep(1:2, 4), model = "poisson", ...))
  expect_equal(compared(strayed, outside = "drop")$close_pairs, compared(plots)$close_pairs)
  fit <- quietly(cdpp(strayed, "poisson", outside = "drop"))
  expect_warning(expect_equal(logLik(fit, strayed), logLik(fit)), "dropped 1")
  path <- tempfile()
  write_cdpp(fit, path)
  expect_equal(nobs(quietly(read_cdpp(path, strayed, outside = "drop"))), nobs(fit))
})
