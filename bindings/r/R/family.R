# spatstat's parametric families.

families <- data.frame(
  name = c("Gaussian", "Whittle-Matern", "Cauchy", "Bessel", "Power Exponential Spectral"),
  maker = c("dppGauss", "dppMatern", "dppCauchy", "dppBessel", "dppPowerExp"),
  shape = c(NA, "nu", "nu", "sigma", "nu"),
  row.names = c("gauss", "matern", "cauchy", "bessel", "powerexp")
)

is_family <- function(model) inherits(model, c("detpointprocfamily", "detpointprocfamilyfun"))

# The settings that a model's name, a family function, or a call of one stands for.
model_settings <- function(model) {
  if (!is_family(model)) {
    names <- c(setdiff(enums$model, "family"), enums$family)
    chosen <- if (isTRUE(model[1] %in% families$maker)) {
      enums$family[families$maker == model[1]]
    } else {
      choose_one(model, names, "model")
    }
    return(list(model = chosen))
  }
  if (is.function(model)) model <- model()
  row <- match(model$name, families$name)
  if (is.na(row)) fail("the %s family is not one of %s", model$name, quoted(families$maker))
  held <- model$fixedpar
  if (!is.null(model$thin)) fail("lambda must be one number: give an image as offset(log(image))")
  Filter(Negate(is.null), list(
    model = enums$family[row], alpha = held[["alpha"]], shape = held[[families$shape[row]]],
    intensity = held[["lambda"]], dimension = held[["d"]]
  ))
}

# spatstat's families have d = 2 unless they are told otherwise, so that says nothing.
check_dimension <- function(settings, window) {
  d <- settings[["dimension"]] %or% 2
  if (d != 2 && d != dimension_of(window)) {
    fail("the family has d = %g, and the window %d dimensions", d, dimension_of(window))
  }
}

family_of <- function(facts) facts[["family"]]

# Under spatstat's names. With a trend, lambda is the intensity where that peaks.
family_parameters <- function(facts) {
  own <- facts$parameters
  shape <- families[family_of(facts), "shape"]
  c(
    list(alpha = own$alpha), if (!is.na(shape)) setNames(list(own$shape), shape),
    list(lambda = own$intensity, d = length(facts$window$lower))
  )
}

as.cdpp <- function(model, window = NULL) {
  if (inherits(model, "cdpp")) {
    return(model)
  }
  if (inherits(model, "dppm")) {
    window <- window %or% Window(model)
    model <- model$fitted
  }
  if (!inherits(model, "detpointprocfamily") || length(setdiff(model$freepar, "d")) > 0) {
    fail("model must have all its parameters, as dppGauss(lambda = 100, alpha = 0.05) has")
  }
  settings <- model_settings(model)
  ends <- numeric(settings[["dimension"]] %or% 2)
  window <- as_window(window %or% unpack_window(list(lower = ends, upper = ends + 1)))
  check_dimension(settings, window)
  built <- request("build", window = pack_window(window), member = list(
    family = enum_value(settings$model, "family"), shape = settings[["shape"]] %or% 0,
    intensity = one_number(settings$intensity, "lambda"),
    alpha = one_number(settings$alpha, "alpha")
  ))
  new_fit(built$bytes, domain = window)
}

as_window <- function(window) {
  if (is.ppx(window)) window <- domain(window)
  if (inherits(window, c("box3", "boxx"))) window else as.owin(window)
}
