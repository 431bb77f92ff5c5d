# How the points interact: the parameters, the strength, the reach, and K and g as functions.

parameters.cdpp <- function(model, ...) {
  facts <- describe(model)
  names <- model_rows(facts)
  estimates <- as.list(setNames(facts$estimates$value[seq_along(names)], names))
  if (facts$model == "family") {
    return(c(family_parameters(facts), estimates[startsWith(names(estimates), "anisotropy")]))
  }
  paper <- facts$parameters[intersect(c("sigma", "lambda"), names(facts$parameters))]
  c(estimates, paper, list(d = length(facts$window$lower)))
}

# Thinning takes neighbours away, so under a trend the strength follows the intensity.
repul.cdpp <- function(model, ...) {
  facts <- describe(model)
  estimates <- estimates_table(facts$estimates)
  if (facts$trend == "none" || bends(facts) || !is.owin(window_of(model))) {
    return(estimates["strength", "value"])
  }
  pi * estimates["radius", "value"]^2 * predict(model, ...)
}

model_curve <- function(fit, summary) {
  summary <- enum_value(summary, "summary")
  function(r) {
    if (!is.numeric(r)) fail("r must hold distances")
    distances <- sort(unique(as.double(r)))
    r[] <- ask(fit, "curve", summary = summary, r = distances)$fit[match(r, distances)]
    r
  }
}

Kmodel.cdpp <- function(model, ...) model_curve(model, "K")

pcfmodel.cdpp <- function(model, ...) model_curve(model, "pcf")

# The reach is looked for within so many of the fit's radii, in so many steps.
reach_radii <- 50
reach_steps <- 2000

# The last distance at which g is below the bound. g need not rise steadily.
reach.cdpp <- function(x, ..., bound = 0.99) {
  if (!isTRUE(one_number(bound, "bound") > 0 && bound < 1)) fail("bound must lie between 0 and 1")
  facts <- describe(x)
  radius <- estimates_table(facts$estimates)["radius", "value"]
  if (radius == 0) {
    return(0)
  }
  g <- pcfmodel(x)
  r <- seq(0, reach_radii * radius, length.out = reach_steps + 1)
  last <- max(which(g(r) < bound), 0)
  if (last == 0 || last == length(r)) {
    return(if (last == 0) 0 else Inf)
  }
  uniroot(function(distance) g(distance) - bound, r[last + 0:1], tol = 1e-9 * radius)$root
}
