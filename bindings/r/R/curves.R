# A model's functions of distance beside the data's, as spatstat's fv.

# Out to 2.5 mean spacings, by which repulsion has ended, or half of the window's shortest side.
default_distances <- function(fit) {
  box <- box_of(window_of(fit))
  spacing <- describe(fit)$estimates$value[1]^(-1 / nrow(box))
  seq(0, min(2.5 * spacing, (box[, 2] - box[, 1]) / 2), length.out = 129)
}

poisson_curve <- function(what, r, fit) {
  d <- dimension_of(window_of(fit))
  ball <- pi^(d / 2) / gamma(d / 2 + 1) * r^d
  switch(what,
    K = ball, L = r, pcf = rep(1, length(r)),
    G = if (is.stationary(fit)) 1 - exp(-intensity(fit) * ball)
  )
}

curve_labels <- rbind(
  r = c("r", "distance argument r"),
  obs = c("hat(%s)[obs](r)", "observed value of %s"),
  fit = c("%s[fit](r)", "value of %s under the fitted model"),
  theo = c("%s[pois](r)", "value of %s for independent points"),
  mmean = c("bar(%s)(r)", "mean of %s over the simulations"),
  lo = c("%s[lo](r)", "lower limit for %s"),
  hi = c("%s[hi](r)", "upper limit for %s")
)

# A band about a fitted curve must not be taken for a test's envelope.
band_labels <- rbind(
  lo = c("%s[fit](r) - plain(uncertainty)", "lower confidence limit for the model's %s"),
  hi = c("%s[fit](r) + plain(uncertainty)", "upper confidence limit for the model's %s")
)

as_curves <- function(columns, what, value, fit) {
  columns <- as.data.frame(Filter(Negate(is.null), columns))
  name <- switch(what, pcf = "g", potential = "phi", what)
  labels <- curve_labels[names(columns), ]
  if (value == "fit" && !is.null(columns[["lo"]])) labels[rownames(band_labels), ] <- band_labels
  formula <- if (what == "L") . - r ~ r else . ~ r # the slope of L would hide its deviations
  curves <- fv(
    columns,
    ylab = call(name, quote(r)), valu = value, fmla = formula, alim = range(columns$r),
    labl = unname(labels[, 1]), desc = unname(labels[, 2]),
    unitname = unitname(fit), fname = name
  )
  fvnames(curves, ".") <- names(columns)[-1]
  if (!is.null(columns[["lo"]])) fvnames(curves, ".s") <- c("lo", "hi")
  curves
}

# The band is the profile likelihood's. Refits shape it only for rkhs, or where that fails, so other
# models get just the number that a 95% quantile needs.
fewest_refits <- 39

pair_band <- function(fit, r, level) {
  ask(
    fit, "band",
    r = r, level = confidence_level(level), patterns = patterns_of(fit, "an interval"),
    options = list(simulations = if (fit$model != "rkhs") fewest_refits)
  )
}

cdpp_curve <- function(fit, what = "pcf", r = NULL, X = NULL, interval = FALSE, level = 0.95) {
  check_fit(fit)
  what <- choose_one(what, c(enums$summary, "potential"), "what")
  r <- r %or% default_distances(fit)
  if (!is.numeric(r) || length(r) < 2) fail("r must hold two distances or more: see pcfmodel()")
  r <- as.double(r)
  patterns <- if (is.null(X)) fit[["patterns"]] else patterns_or(X, fit)
  if (interval && what != "pcf") fail("only the pair correlation has an interval: see envelope()")
  if (what == "potential") {
    values <- ask(fit, "potential", r = r)$values
    return(as_curves(list(r = r, fit = values, theo = 0 * r), what, "fit", fit))
  }
  found <- ask(fit, "curve", summary = enum_value(what, "summary"), r = r, patterns = patterns)
  band <- if (interval) pair_band(fit, r, level)
  columns <- list(r = r, obs = found[["obs"]], fit = found$fit, theo = poisson_curve(what, r, fit))
  as_curves(c(columns, band), what, "fit", fit)
}

as.fv.cdpp <- function(x) cdpp_curve(x, "K")
