# The expected count in a region, and its error.

# A count in a box that is not planar is a sum over about so many cells.
counting_cells <- 1e5

expected_count <- function(window, fit, changes, given, ngrid, ...) {
  if (is.tess(window)) {
    return(vapply(tiles(window), expected_count, 0, fit, changes, given, ngrid, ...))
  }
  is_as_fitted <- length(changes) == 0 && is.null(given)
  if (is_as_fitted && is.null(window) && !is_replicate(fit)) {
    return(ask(fit, "count")$mean)
  }
  window <- as_window(window %or% window_of(fit))
  points <- counting_points(window, fit, ngrid, ...)
  count_in(window, changed_intensity(fit, points, changes, given))
}

counting_points <- function(window, fit, ngrid, ...) {
  if (!is.owin(window)) {
    return(places_within(window, counting_cells))
  }
  destination(fit, window, NULL, ngrid, ...)$points
}

count_in <- function(window, intensities) {
  if (anyNA(intensities)) fail("the trend has no value in part of that window, and so no count")
  mean(intensities) * volume(window)
}

# By the delta method: the gradient of the count is the integral of the intensity times the terms.
count_with_error <- function(window, fit, changes, ngrid, ...) {
  regions <- if (is.tess(window)) tiles(window) else list(as_window(window %or% window_of(fit)))
  found <- lapply(regions, function(region) {
    points <- counting_points(region, fit, ngrid, ...)
    at <- log_intensity(fit, points, changes, "a count's error", with_se = FALSE)
    gradient <- colMeans(exp(at$value) * at$terms) * volume(region)
    list(count = count_in(region, exp(at$value)), gradient = gradient)
  })
  gradients <- do.call(rbind, lapply(found, `[[`, "gradient"))
  se <- sqrt(covariance_along(fit, gradients, diagonal = TRUE))
  list(estimate = vapply(found, `[[`, 0, "count"), se = setNames(se, names(found)))
}

count_interval <- function(found, level) {
  factor <- exp(qnorm((1 + confidence_level(level)) / 2) * found$se / found$estimate)
  cbind(lo = found$estimate / factor, hi = found$estimate * factor)
}
