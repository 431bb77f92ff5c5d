# A design as the library's trend.
#
# The library always has an intercept, and measures polynomials from the window's centre. A design's
# `map` takes its coefficients to the formula's.

# As glm's.
rank_tolerance <- 1e-11

# A tabulated column's error has about 1e-5 of its variance. That is harmless if the earlier columns
# leave this fraction of it unexplained.
least_unexplained <- 0.01

# The model matrix, in the rows where it and the offsets have values.
sample_matrix <- function(design, table) {
  columns <- design_columns(design, table)
  known <- complete.cases(columns)
  if (!any(known)) fail("the trend has no value anywhere in the window")
  is_term <- seq_len(ncol(columns)) <= length(attr(columns, "assign"))
  list(terms = columns[known, is_term, drop = FALSE], known = known)
}

# The kind of the library's trend, the columns that it is given, their mixing, and the map. A term
# that repeats those before it is left out, and has NA for its coefficient, as in glm.
relate_to_library <- function(design, patterns) {
  table <- sample_table(design, patterns)
  sample <- sample_matrix(design, table)
  terms <- qr(sample$terms, tol = rank_tolerance)
  if (terms$rank == 0 || !lies_within(matrix(1, nrow(sample$terms)), terms)) {
    fail("the trend needs an intercept: leave out the \"- 1\" or the \"+ 0\"")
  }
  offset_count <- length(attr(design$terms, "offset"))
  if (offset_count == 0 && length(design$sets[[1]]) == 0) {
    for (kind in c("none", "linear", "quadratic")) {
      basis <- polynomial_basis(kind, table[sample$known, , drop = FALSE], domain(patterns[[1]]))
      if (ncol(basis) == terms$rank && lies_within(sample$terms, qr(basis))) {
        return(list(kind = kind, map = qr.coef(terms, basis)))
      }
    }
  }
  basis <- cbind(1, sample$terms)
  pivoted <- qr(basis, tol = rank_tolerance)
  kept <- pivoted$pivot[seq_len(pivoted$rank)]
  columns <- c(kept[-1] - 1L, ncol(sample$terms) + seq_len(offset_count))
  mixing <- separating_matrix(pivoted, length(columns) + 1)
  map <- cbind(
    qr.coef(terms, basis[, kept, drop = FALSE]), matrix(0, ncol(sample$terms), offset_count)
  )
  list(
    kind = if (length(columns) > 0) "covariates" else "none", columns = columns, mixing = mixing,
    map = map %*% mixing
  )
}

# Far from the origin, as in UTM coordinates, x * y is all but a sum of x and y. The library is then
# given only what they leave of it. Its terms are the constant and the columns, times this matrix.
separating_matrix <- function(factorised, size) {
  R <- qr.R(factorised)
  mixing <- diag(size)
  for (j in seq_len(factorised$rank)[-1]) {
    if (R[j, j]^2 < least_unexplained * sum(R[2:j, j]^2)) {
      mixing[seq_len(j - 1), j] <- -backsolve(R, R[, j], k = j - 1)
    }
  }
  mixing
}

# The weights of the constant and of the first k columns, in the library's kth covariate.
mixing_weights <- function(design, k) design$mixing[seq_len(k + 1), k + 1]

is_separated <- function(design, k) sum(mixing_weights(design, k) != 0) > 1

# Whether each column is a combination of those that were factorised.
lies_within <- function(columns, factorised) {
  all(colSums(qr.resid(factorised, columns)^2) <= 1e-20 * colSums(columns^2))
}

# In the library's order: 1; x, y, z; xx, xy, xz, yy, yz, zz.
polynomial_basis <- function(kind, table, window) {
  box <- box_of(window)
  centred <- sweep(as.matrix(table[seq_len(nrow(box))]), 2, rowMeans(box))
  pairs <- which(lower.tri(diag(nrow(box)), diag = TRUE), arr.ind = TRUE)
  products <- centred[, pairs[, 2], drop = FALSE] * centred[, pairs[, 1], drop = FALSE]
  cbind(rep(1, nrow(centred)), if (kind != "none") centred, if (kind == "quadratic") products)
}

polynomial_formula <- function(kind, dimension) {
  axes <- axis_names(dimension)
  pairs <- which(lower.tri(diag(dimension), diag = TRUE), arr.ind = TRUE)
  first <- axes[pairs[, 2]]
  second <- axes[pairs[, 1]]
  products <- ifelse(first == second, paste0(first, "^2"), paste(first, "*", second))
  products <- sprintf("I(%s)", products)
  labels <- switch(kind, none = "1", linear = axes, quadratic = c(axes, products))
  reformulate(labels, env = globalenv())
}

# What the library is to be told: the trend's kind, any rasters, and any shifts of the patterns.
# With rasters come their `extents`: the box that they cover, or one for each shifted pattern.
library_trend <- function(design, patterns, settings) {
  if (choose_one(settings[["trend"]], enums$trend, "trend") != "auto") {
    fail("the formula is the trend: leave out either it or trend = \"%s\"", settings$trend)
  }
  if (design$kind != "covariates") {
    return(list(kind = design$kind))
  }
  if (length(design$sets) == 1) {
    return(c(list(kind = "auto"), term_rasters(design, patterns)))
  }
  geometry <- choose_one(settings[["geometry"]] %or% "none", enums$geometry, "geometry")
  if (!geometry %in% c("none", "linear")) {
    fail("where patterns have their own covariates, the geometry must be \"none\" or \"linear\"")
  }
  c(list(kind = "auto"), rasters_side_by_side(design, patterns))
}

is_tabulated <- function(points, extent) {
  is.null(extent) || is.null(points) || nrow(points) != nrow(extent) ||
    all(is_within_box(points, extent, 1e-6 * (extent[, 2] - extent[, 1])), na.rm = TRUE)
}

# Beyond its extent a raster has no value, or if patterns lie side by side, that of a neighbour.
are_tabulated <- function(fit, patterns, given, window, points) {
  extents <- fit[["extents"]]
  corners <- function(patterns) lapply(lapply(patterns, domain), box_of)
  others <- c(corners(given), list(if (!is.null(window)) box_of(window), points))
  is_paired <- length(extents) %in% c(1, length(patterns)) && length(patterns) > 0
  all(vapply(others, is_tabulated, NA, extents[[1]])) &&
    (!is_paired || all(mapply(is_tabulated, corners(patterns), extents)))
}

# NULL where the model's own rasters serve a request. Otherwise the formula is tabulated anew, over
# the fitted windows and the places asked for, and those rasters stand in for the saved ones.
rasters_for <- function(fit, patterns, given, window, points) {
  if (are_tabulated(fit, patterns, given, window, points)) {
    return(NULL)
  }
  if (!is.null(fit[["shifts"]])) {
    fail("with covariates for each pattern, the trend is known only within that pattern's frame")
  }
  fitted <- patterns_of(fit, "a trend")
  windows <- c(windows_of(c(fitted, patterns, given)), if (!is.null(window)) list(window))
  if (!is.null(points)) windows <- c(windows, list(frame_around(points, box_around(windows))))
  if (!all(vapply(Filter(is.im, first_set(fit$design)), reaches, NA, box_around(windows)))) {
    fail("the trend is known only within its images")
  }
  term_rasters(fit$design, c(patterns, given) %or% fitted, windows)$rasters
}

# The least rectangular window that holds a box and some points.
frame_around <- function(points, box) {
  ends <- apply(cbind(box, points), 1, range, finite = TRUE)
  unpack_window(list(lower = ends[1, ], upper = ends[2, ]))
}

# Whether an image covers a box, but for a pixel's width.
reaches <- function(image, box) {
  grid <- pixel_grid(image)
  all(is_within_box(box, cbind(grid$lower, grid$upper), cell_sides(grid)))
}
