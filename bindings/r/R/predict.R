# The intensity, at places and as an image.

intensity_at <- function(fit, points, given = NULL) {
  ask(fit, "intensity", x = points, given = given)$values
}

# Where something is to be evaluated: its `points`, and how to `arrange` the values at them.
destination <- function(fit, window, locations, ngrid, ...) {
  if (!is.null(locations) && !is.owin(locations) && !is.im(locations)) {
    points <- pack_places(locations, dimension_of(window_of(fit)), "locations")
    known <- !is.na(colSums(points))
    return(list(
      points = points[, known, drop = FALSE],
      arrange = function(values) replace(rep(NA_real_, length(known)), known, values)
    ))
  }
  if (!is.owin(window_of(fit))) fail("an image is planar: give the locations, such as a pp3")
  window <- as.owin(locations %or% window %or% window_of(fit))
  mask <- if (is.null(ngrid)) as.mask(window, ...) else as.mask(window, dimyx = ngrid)
  image <- as.im(0, W = mask)
  unitname(image) <- unitname(fit)
  inside <- !is.na(image$v)
  list(
    points = rbind(image$xcol[col(inside)[inside]], image$yrow[row(inside)[inside]]),
    arrange = function(values) {
      image$v[inside] <- values
      image
    }
  )
}

# The arguments before the dots are in predict.ppm's order.
predict.cdpp <- function(object, window = NULL, ngrid = NULL, locations = NULL, covariates = NULL,
                         type = "intensity", se = FALSE, interval = "none", level = 0.95, ...,
                         new.coef = NULL, given = NULL) {
  for (size in ngrid) whole_number(size, "ngrid", 1)
  type <- choose_one(type, c("intensity", "trend", "lambda", "count"), "type")
  has_band <- choose_one(interval, c("none", "confidence"), "interval") == "confidence"
  if ((se || has_band) && !is.null(given)) fail("there is no standard error or interval with given")
  changes <- Filter(Negate(is.null), list(covariates = covariates, new.coef = new.coef))
  if (length(changes) > 0 && !is.null(given)) fail("given cannot go with %s", names(changes)[1])
  if (type == "count" && (se || has_band)) {
    found <- count_with_error(locations %or% window, object, changes, ngrid, ...)
    return(if (has_band) count_interval(found, level) else found)
  }
  if (type == "count") {
    return(expected_count(locations %or% window, object, changes, given, ngrid = ngrid, ...))
  }
  place <- destination(object, window, locations, ngrid, ...)
  if (has_band) {
    band <- intensity_band(object, place$points, changes, level)
    return(two_columns(lapply(band, place$arrange)))
  }
  if (!se) {
    return(place$arrange(changed_intensity(object, place$points, changes, given)))
  }
  found <- log_intensity(object, place$points, changes, "se")
  estimate <- exp(found$value)
  result <- lapply(list(estimate = estimate, se = estimate * found$se), place$arrange)
  if (is.im(result$se)) as.solist(result) else result
}

# The library's, unless only the formula can say: after changes, or beyond its rasters.
changed_intensity <- function(fit, points, changes, given) {
  is_beyond <- is.null(given) && !is_tabulated(points, fit[["extents"]][[1]]) && is_log_linear(fit)
  if (length(changes) == 0 && !is_beyond) {
    return(intensity_at(fit, points, given))
  }
  exp(log_intensity(fit, points, changes, c(names(changes), "predict")[1], with_se = FALSE)$value)
}

two_columns <- function(parts) if (is.im(parts[[1]])) as.solist(parts) else do.call(cbind, parts)

is_log_linear <- function(fit, facts = describe(fit)) has_design(fit, facts) && !bends(facts)

# By the formula, with any new covariates or coefficients.
log_intensity <- function(fit, points, changes, need, with_se = TRUE) {
  facts <- describe(fit)
  design <- design_of(fit, need, facts)
  if (bends(facts)) fail("%s has no meaning here, since the geometry shapes the intensity", need)
  set <- first_set(design)
  covariates <- as.list(changes[["covariates"]])
  replaced <- intersect(names(covariates), names(set))
  # effectfun repeats the places' coordinates among the covariates.
  others <- setdiff(names(covariates) %or% rep("", length(covariates)), axis_names(nrow(points)))
  if (length(others) > 0 && length(replaced) == 0) fail("covariates has none of the fit's own")
  set[replaced] <- covariates[replaced]
  value <- new_coefficients(changes[["new.coef"]], coef(fit))

  columns <- columns_at(design, set, points)
  known <- which(!is.na(value))
  terms <- columns[, known, drop = FALSE]
  list(
    value = as.vector(terms %*% value[known] + rowSums(columns[, -seq_along(value), drop = FALSE])),
    terms = terms, se = if (with_se) sqrt(covariance_along(fit, terms, diagonal = TRUE))
  )
}

# From the coefficients where they are all that the intensity follows, and otherwise by refitting.
intensity_band <- function(fit, points, changes, level) {
  level <- confidence_level(level)
  if (length(changes) == 0 && !is_log_linear(fit)) {
    return(ask(fit, "band", x = points, level = level, patterns = patterns_of(fit, "an interval")))
  }
  found <- log_intensity(fit, points, changes, "interval")
  margin <- qnorm((1 + level) / 2) * found$se
  list(lo = exp(found$value - margin), hi = exp(found$value + margin))
}

intensity.cdpp <- function(X, ...) {
  if (is.stationary(X)) describe(X)$estimates$value[1] else predict(X, ...)
}
