# The settings of a fit: cdpp's arguments other than the data, as a list with no defaults filled in.

# How dppm searches for its estimate. The maximum of the likelihood needs none of them.
dppm_search <- c(
  "method", "startpar", "weightfun", "control", "algorithm", "statistic", "statargs", "rmax",
  "epsilon", "rmin", "p", "q", "stabilize", "verbose"
)

paper_settings <- c(
  "sigma", "lambda", "kernel", "calibrate", "solver", "rank_tolerance", "max_rank", "quadrature",
  "nodes", "weights"
)

family_settings <- c("alpha", "shape", "intensity", "dimension")

known_settings <- c(
  "model", "trend", "duplicates", "outside", "geometry", "intensities", "seed", "tolerance",
  "max_iterations", "subset", "covfunargs", "nd", "eps", "use.gam", family_settings, paper_settings
)

# A family stands for its name and the parameters that it holds.
as_settings <- function(arguments) {
  given <- names(arguments) %or% character(length(arguments))
  unknown <- setdiff(given, c(known_settings, dppm_search))
  if (length(unknown) > 0) {
    fail("cdpp has no argument %s", quoted(replace(unknown, unknown == "", "(unnamed)")))
  }
  if (any(given %in% dppm_search)) {
    message(
      "cdpp maximises the likelihood itself, and so does not use ",
      paste(intersect(given, dppm_search), collapse = ", "), "."
    )
  }
  if (isTRUE(arguments[["use.gam"]])) fail("in place of use.gam, give trend = \"smooth\"")
  settings <- arguments[given %in% known_settings]
  if ("model" %in% given) {
    held <- model_settings(settings$model)
    twice <- setdiff(intersect(names(held), given), "model")
    if (length(twice) > 0) fail("%s is given both in the family and beside it", twice[1])
    settings[names(held)] <- held
  }
  settings
}

is_set <- function(settings, names) !vapply(settings[names], is.null, NA)

check_settings <- function(settings) {
  model <- settings[["model"]] %or% "auto"
  if (!model %in% enums$family && any(is_set(settings, family_settings))) {
    fail("alpha, shape and intensity belong to a family, such as dppGauss")
  }
  if (model == "gauss" && is_set(settings, "shape")) fail("the Gaussian family has no shape")
  if (model %in% enums$family && any(is_set(settings, c("sigma", "lambda")))) {
    fail("sigma and lambda belong to the rkhs model: hold a family's as in dppGauss(lambda = 2)")
  }
}

model_options <- function(settings) {
  model <- settings[["model"]] %or% "auto"
  choice <- function(name) enum_value(settings[[name]], name)
  number <- function(name) one_number(settings[[name]], name)
  list(
    model = if (model %in% enums$model) choice("model"),
    family = if (model %in% enums$family) enum_value(model, "family"),
    alpha = number("alpha"), shape = number("shape"), intensity = number("intensity"),
    trend = choice("trend"), geometry = choice("geometry"), intensities = choice("intensities"),
    tolerance = number("tolerance"),
    max_iterations = whole_number(settings[["max_iterations"]], "max_iterations", 1),
    seed = whole_number(settings[["seed"]], "seed", 0, 2^53)
  )
}

paper_options <- function(settings, dimension) {
  sigma <- settings[["sigma"]]
  if (!is.null(sigma) && !is.numeric(sigma)) fail("sigma must be a number, or one for each axis")
  c(list(
    sigma = if (!is.null(sigma)) as.double(sigma),
    lambda = one_number(settings[["lambda"]], "lambda"),
    kernel_type = enum_value(settings[["kernel"]], "kernel"),
    solver = enum_value(settings[["solver"]], "solver"),
    calibrate = one_flag(settings[["calibrate"]] %or% FALSE, "calibrate"),
    rank_tolerance = one_number(settings[["rank_tolerance"]], "rank_tolerance"),
    max_rank = whole_number(settings[["max_rank"]], "max_rank", 1)
  ), node_options(settings[["quadrature"]], settings[["nodes"]], settings[["weights"]], dimension))
}

# `nodes` is a count, or the nodes themselves.
node_options <- function(quadrature, nodes, weights, dimension) {
  if (is.null(quadrature) && is.null(nodes)) {
    return(list())
  }
  if (is.null(nodes) || (is.numeric(nodes) && length(nodes) == 1)) {
    return(list(
      quadrature = enum_value(quadrature %or% "auto", "quadrature"),
      node_count = whole_number(nodes, "nodes", 1) %or% 0
    ))
  }
  nodes <- pack_places(nodes, dimension, "nodes")
  if (!is.null(weights) && (!is.numeric(weights) || length(weights) != ncol(nodes))) {
    fail("weights must have a number for each of the %d nodes", ncol(nodes))
  }
  list(nodes = nodes, weights = if (!is.null(weights)) as.double(weights))
}

# A fit that was read from a file, or saved by version 1.0, has no record of its settings. These
# lead to the same kind of model.
settings_of <- function(fit) {
  if (!is.null(fit[["settings"]])) {
    return(fit$settings)
  }
  facts <- describe(fit)
  own <- facts$parameters
  c(list(duplicates = enums$duplicates[fit$drop + 1]), if (nzchar(facts$choice)) {
    list()
  } else if (facts$model == "rkhs") {
    c(
      list(model = "rkhs", kernel = facts$kernel),
      if (is.null(own[["tuning"]])) own[c("sigma", "lambda")]
    )
  } else {
    list(
      model = if (facts$model == "family") family_of(facts) else facts$model,
      trend = facts$trend, geometry = facts$geometry
    )
  })
}
