test_that("the coefficients are ppm's", {
  inner <- disc(0.3, c(0.5, 0.5))
  strips <- quadrats(square(1), 1, 2)
  power <- function(x, y, p) y^p
  for (formula in c(
    sloped ~ 1, sloped ~ y + x, sloped ~ polynom(x, y, 2), sloped ~ x, sloped ~ wave * x,
    sloped ~ soil, sloped ~ soil - 1, sloped ~ poly(wave, 2), sloped ~ inner + strips,
    sloped ~ power + offset(wave), sloped ~ offset(-x), sloped ~ I(wave - mean(wave)),
    sloped ~ cut(x, 3)
  )) {
    fit <- quietly(cdpp(formula, "poisson", covfunargs = list(p = 3), nd = 160))
    rival <- fine_ppm(formula, covfunargs = list(p = 3))
    expect_equal(coef(fit), coef(rival), tolerance = 0.02, label = deparse(formula))
    expect_equal(vcov(fit), vcov(rival), tolerance = 0.02, label = deparse(formula))
    expect_equal(as.numeric(logLik(fit)), as.numeric(logLik(rival)), tolerance = 1e-3)
    expect_equal(attr(logLik(fit), "df"), length(coef(rival)))
  }
})

test_that("a constant offset moves only the intercept", {
  expect_near(coef(cdpp(even ~ offset(log(2)), "poisson")), log(npoints(even) / 2))
})

test_that("a factor's levels get their counts over their areas", {
  fit <- quietly(cdpp(sloped ~ soil - 1, "poisson"))
  counts <- as.vector(table(soil[sloped]))
  expect_equal(unname(exp(coef(fit))), counts / as.vector(table(soil[]) / 80), tolerance = 1e-4)
  expect_equal(unname(vcov(fit)), diag(1 / counts), tolerance = 1e-4)
})

test_that("a window covariate counts the points at its very edge", {
  ring <- disc(0.3, c(0.5, 0.5), npoly = 512)
  angles <- 2 * pi * (1:40) / 40
  edge <- list(x = 0.5 + 0.2999 * cos(angles), y = 0.5 + 0.2999 * sin(angles))
  X <- superimpose(even, edge, W = Window(even))
  inside <- npoints(X[ring])
  odds <- inside / area(ring) / ((npoints(X) - inside) / (1 - area(ring)))
  expect_near(coef(quietly(cdpp(X ~ ring, "poisson")))[2], log(odds), 0.005)
})

test_that("a formula serves in any window where it has values", {
  fit <- cdpp(sloped ~ x, "poisson")
  b <- unname(coef(fit))
  expect_near(predict(fit, locations = c(3, 3)), exp(b[1] + 3 * b[2]))
  expect_near(cdpp_evaluate(fit, "intensity", c(3, 3)), exp(b[1] + 3 * b[2]), 0.01)
  wide <- owin(c(-1, 2), c(0, 2))
  count <- 2 * diff(exp(b[1] + b[2] * wide$xrange)) / b[2]
  drawn <- simulate(fit, W = wide, seed = 1)
  expect_lt(abs(npoints(drawn) - count), 4 * sqrt(count))
  expect_near(logLik(fit, drawn), sum(b[1] + b[2] * drawn$x) - count, 1e-5)

  repelling <- cdpp(sloped ~ x + I(y^2), dppGauss)
  beside <- owin(c(1, 2), c(0, 1))
  count <- predict(repelling, beside, type = "count")
  expect_lt(abs(npoints(simulate(repelling, W = beside, seed = 1)) - count), 4 * sqrt(count))
  expect_warning(simulate(repelling, W = owin(c(-3, -2.5), c(0, 0.5))), "fewer points")
  expect_error(simulate(cdpp(sloped ~ wave + x, "poisson"), W = wide), "only within its images")
})

test_that("plots that lie far apart are each integrated finely", {
  plots <- list(sloped, shift(sloped, c(300, 0)))
  local <- function(x, y) x %% 300
  expected <- coef(cdpp(sloped ~ x, "poisson"))
  expect_near(coef(quietly(cdpp(plots ~ local, "poisson"))), expected, 1e-3)
})

test_that("levels that are not in the window are dropped, however rare the others", {
  codes <- matrix(rep(c(11, 22), each = 2e4), 200)
  land <- eval.im(factor(Z, c(5, 11, 22, 51, 99)), list(Z = as.im(codes, square(1))))
  counts <- as.vector(table(sloped$x > 0.5))
  expected <- c("(Intercept)" = log(2 * counts[1]), land22 = diff(log(counts)))
  expect_equal(coef(cdpp(sloped ~ land, "poisson")), expected, tolerance = 1e-4)
  expect_near(coef(cdpp(sloped ~ cut(x, c(-2, -1, 0.5, 1, 2)), "poisson")), expected, 1e-4)
  land$v[1, 1] <- "51"
  expect_match(capture_warnings(cdpp(sloped ~ land, "poisson")), "land is \"51\"", all = FALSE)
  left <- sloped[owin(c(0.1, 0.4), c(0, 1))]
  expect_near(coef(quietly(cdpp(left ~ land, "poisson")))[1], log(npoints(left) / 0.3), 1e-4)
})

test_that("a point on a pixel's border is in the upper pixel for every method", {
  set.seed(1)
  Z <- im(matrix(rnorm(100), 10), xrange = c(0, 1), yrange = c(0, 1))
  X <- unique(ppp(round(even$x, 1), round(even$y, 1), check = FALSE))
  expect_match(capture_warnings(fit <- cdpp(X ~ Z, "poisson")), "on borders", all = FALSE)
  upper <- Z$v[pmin(round(10 * cbind(X$y, X$x)) + 1, 10)]
  expected <- exp(coef(fit)[[1]] + coef(fit)[[2]] * upper)
  expect_near(predict(fit, locations = X), expected)
  expect_near(predict(fit, locations = X, se = TRUE)$estimate, expected)
  expect_near(fitted(as.ppm(fit), dataonly = TRUE, new.coef = coef(fit)), expected)
  # The fine grid has 676 cells to a pixel, and gives a point's own the point's value.
  expect_near(coef(quietly(cdpp(X ~ I(Z + 0 * x), "poisson"))), coef(fit), 1e-3)
})

test_that("predict takes ppm's arguments in ppm's order, and effectfun the coordinates", {
  fit <- cdpp(sloped ~ x + y, dppGauss)
  expect_equal(dim(predict(fit, Window(sloped), 16)), c(16, 16))
  expect_equal(predict(fit, NULL, NULL, even), predict(fit, locations = even))
  expect_error(predict(fit, NULL, 0.1), "ngrid")
  effect <- effectfun(fit, "x", y = 0.3, se.fit = TRUE)
  expect_near(effect$lambda, exp(cbind(1, effect$x, 0.3) %*% coef(fit)))
  expect_error(predict(fit, covariates = list(Z = wave)), "none of the fit's own")
})

test_that("a covariate may lack only a pixel's width of the window", {
  holed <- wave
  holed$v[5, 4] <- NA
  expect_near(coef(cdpp(sloped ~ holed, "poisson")), coef(cdpp(sloped ~ wave, "poisson")), 0.02)
  holed$v[3:7, 2:6] <- NA
  expect_error(cdpp(sloped ~ holed), "holed has no value")
  known <- as.owin(holed)
  expect_equal(nobs(quietly(cdpp(sloped ~ holed, subset = known))), npoints(sloped[known]))
})

test_that("a chosen trend has coefficients in the data's coordinates", {
  far <- shift(sloped, c(5e5, 4e6))
  fit <- cdpp(far, "poisson", "linear")
  expect_near(exp(cbind(1, far$x, far$y) %*% coef(fit)), fitted(fit, dataonly = TRUE))
  expect_equal(labels(fit), c("x", "y"))
})

test_that("each row of a hyperframe has its own covariates", {
  turned <- shift(flipxy(wave), c(3, -2))
  table <- hyperframe(
    Points = list(sloped, shift(even, c(3, -2)), even[1:60]), Z = list(wave, turned, wave),
    group = c("a", "a", "b")
  )
  unitname(table$Points[[2]]) <- unitname(table$Points[[3]]) <- NULL
  fit <- quietly(cdpp(Points ~ Z + group, "poisson", table))
  expect_equal(coef(fit), coef(mppm(Points ~ Z + group, table, nd = 160)), tolerance = 0.02)
  second <- cdpp_replicate(fit, 2)
  expected <- exp(coef(fit)[[1]] + coef(fit)[["Z"]] * turned[table$Points[[2]]])
  expect_equal(median(fitted(second, dataonly = TRUE) / expected), 1, tolerance = 1e-6)
  expect_true(all(inside.owin(simulate(second), w = Window(table$Points[[2]]))))

  counts <- sapply(table$Points, npoints)
  by_group <- coef(quietly(cdpp(Points ~ group - 1, "poisson", table)))
  expect_equal(exp(by_group), c(groupa = mean(counts[1:2]), groupb = counts[[3]]), tolerance = 1e-4)

  fit <- quietly(cdpp(Points ~ group, "poisson", table))
  expect_near(predict(fit, locations = cbind(c(0.5, 13, 17), 0.5)), rep(mean(counts[1:2]), 3), 1e-4)
  expect_error(simulate(fit, W = owin(c(12, 13), c(0, 1))), "known only within")
  expect_error(logLik(fit, table[3:1, ]), "covariates that were fitted")
  expect_error(write_cdpp(fit, tempfile()), "saveRDS")
  expect_near(coef(quietly(update(fit, table[3:1, ]))), coef(fit), 1e-4)
})

test_that("a formula leaves the intensity to no geometry", {
  crowded <- simulate(as.cdpp(dppBessel(lambda = 120, alpha = 0.05, sigma = 0, d = 2)), seed = 1)
  z <- exp(complex(real = crowded$x, imaginary = crowded$y))
  corners <- exp(complex(real = c(0, rep(1, 30), rep(0, 29)), imaginary = c(0, 0:29, 29:1) / 29))
  bent <- ppp(Re(z), Im(z), poly = list(x = Re(corners), y = Im(corners)))
  chosen <- quietly(cdpp(bent))
  expect_equal(chosen$geometry, "conformal")
  expect_error(coef(chosen), "follows a conformal geometry")
  expect_true(is.stationary(quietly(cdpp(bent ~ 1))))
})

test_that("update changes one thing, and needs no variable of the session", {
  fit <- local({
    points <- sloped
    Z <- wave
    on.exit(rm(points, Z))
    cdpp(points ~ Z, dppGauss)
  })
  expect_equal(unname(coef(update(fit, ~ . + x))), unname(coef(cdpp(sloped ~ wave + x, dppGauss))))
  expect_equal(parameters(update(fit, dppCauchy(nu = 1)))$nu, 1)
  expect_equal(nobs(updateData(fit, even)), npoints(even))
  expect_equal(update(fit, trend = "linear")$trend, "linear")
  expect_equal(update(fit, . ~ x, evaluate = FALSE), quote(cdpp(X = points ~ x, model = dppGauss)))
  for (edge in c(0.2, 0.8)) fit <- update(fit, ~ I(x > edge))
  expect_equal(coef(fit)[[2]], coef(cdpp(sloped ~ I(x > 0.8), dppGauss))[[2]])
  expect_equal(labels(step(cdpp(sloped ~ x + I(y > 0.5), dppGauss), trace = 0)), "x")
})

test_that("a distant origin changes no trend, error or test", {
  near <- affine(sloped, diag(c(200, 200)))
  far <- shift(near, c(5e5, 4e6))
  for (formula in c(~ x * y, ~ x + I(x^2), ~ polynom(x, y, 2))) {
    fits <- lapply(list(near, far), cdpp, "poisson", formula)
    found <- Map(predict, fits, locations = list(near[1:5], far[1:5]), se = TRUE)
    expect_near(found[[2]]$estimate, found[[1]]$estimate, 1e-3)
    expect_near(found[[2]]$se, found[[1]]$se, 1e-3)
    rival <- fine_ppm(near, formula)
    expect_near(tail(coef(fits[[2]]), 1) / tail(coef(rival), 1), 1, 0.02)
    tests <- lapply(fits, function(fit) anova(update(fit, ~x), fit)[2, "Pr(>Chi)"])
    expect_near(tests[[2]], tests[[1]], 0.01)
  }
})

test_that("an image far from zero keeps its square's coefficient", {
  high <- wave + 300
  fit <- cdpp(sloped ~ high + I(high^2), "poisson")
  expect_near(coef(fit)[3], coef(cdpp(sloped ~ wave + I(wave^2), "poisson"))[3], 1e-3)
})

test_that("a function keeps the variables that it was fitted with", {
  raise <- function(x) x^k
  g <- function(x, y) raise(x) + k * y
  k <- 1
  fit <- cdpp(sloped ~ g, "poisson")
  k <- 3
  expected <- exp(sum(coef(fit) * c(1, 0.7)))
  expect_near(predict(fit, locations = c(0.2, 0.5), se = TRUE)$estimate, expected)
  expect_near(coef(update(fit)), coef(fit))
})

test_that("a level with no points brings a warning", {
  X <- sloped[soil[sloped] != "clay"]
  expect_match(capture_warnings(cdpp(X ~ soil, "poisson")), "soil is \"clay\"", all = FALSE)
})

test_that("new coefficients go by name", {
  fit <- cdpp(sloped ~ x, "poisson")
  at <- function(value) predict(fit, locations = c(0.5, 0.5), new.coef = value)
  expect_near(at(c(x = 4, "(Intercept)" = 1)), exp(3))
  expect_error(at(c(x = 4, y = 1)), "names of new.coef")
  expect_warning(logLik(fit, new.coef = c(0, 0)), "does not use new.coef")
})

test_that("a Poisson count has the error of its root, and a missing place no intensity", {
  fit <- cdpp(sloped ~ wave, "poisson")
  n <- npoints(sloped)
  expect_near(predict(fit, type = "count", se = TRUE, dimyx = 80), c(n, sqrt(n)), 1e-4)
  band <- predict(fit, type = "count", interval = "confidence", dimyx = 80)
  expect_near(band, n * exp(qnorm(c(0.025, 0.975)) / sqrt(n)), 1e-4)
  expect_length(predict(fit, quadrats(square(1), 2), type = "count", se = TRUE)$se, 4)
  expect_error(predict(fit, square(2), type = "count"), "no value in part")
  places <- data.frame(x = c(NA, 0.3), y = 0.33)
  expect_equal(predict(fit, locations = places), c(NA, predict(fit, locations = places[2, ])))
})

test_that("each row of a hyperframe may have its own distfun", {
  from <- function(x) distfun(ppp(x, 0.5, window = square(1)))
  rows <- hyperframe(Points = list(sloped, even), far = list(from(0), from(0.7)))
  rows$image <- lapply(rows$far, as.im, dimyx = 200)
  expect_near(
    coef(quietly(cdpp(Points ~ far, "poisson", rows))),
    coef(quietly(cdpp(Points ~ image, "poisson", rows))), 0.005
  )
})
