# A design's columns as the library's rasters. The model is saved with those, and so opens in any
# language, whatever functions the formula called.

# A term that is not just a function of images on one grid is tabulated on about so many cells, with
# at most the second number along an axis. Only its integral is approximate, since it stays exact at
# the data. ppm's default has a sixtieth as many nodes.
fine_cells <- 65536
most_fine_cells_along <- 512

# An image is kept whole, for predictions elsewhere, up to so many pixels.
most_kept_cells <- 1e6

# Windows that lie far apart get a finer grid, up to that size, so that the widest has so many cells
# along each axis. Under the second number, a warning says that the integral is rough.
cells_across_window <- 64
least_cells_across_window <- 8

widest_sides <- function(windows) {
  Reduce(pmax, lapply(lapply(windows, box_of), function(box) box[, 2] - box[, 1]))
}

fine_sides <- function(windows, varying) {
  box <- box_around(windows)
  lengths <- box[, 2] - box[, 1]
  usual <- min(floor(fine_cells^(1 / sum(varying))), most_fine_cells_along)
  wanted <- pmax(usual, ceiling(min(cells_across_window, usual) * lengths / widest_sides(windows)))
  excess <- max(prod(wanted[varying]) / most_kept_cells, 1)^(1 / sum(varying))
  lengths / ifelse(varying, ceiling(wanted / excess), 1)
}

warn_of_coarse_grid <- function(grid, windows) {
  across <- (widest_sides(windows) / cell_sides(grid))[grid$sizes > 1]
  if (length(windows) > 1 && any(across < least_cells_across_window)) {
    warn(
      "the windows lie so far apart that the trend is tabulated on only %.2g cells across one: %s",
      min(across), "give each row of a hyperframe an image of its own, as from as.im(f, Window(X))"
    )
  }
}

# The axes along which any of these variables may change.
varying_axes <- function(variables, set, dimension) {
  spatial <- vapply(set[intersect(variables, names(set))], is_spatial, NA)
  axis_names(dimension) %in% variables | any(spatial)
}

# Whether the variables are images on one grid, and nothing else that varies.
is_pixelwise <- function(variables, set) {
  own <- Filter(is_spatial, set[intersect(variables, names(set))])
  all(vapply(own, is.im, NA)) && length(unique(lapply(own, pixel_grid))) == 1 &&
    !any(c("x", "y") %in% variables)
}

# The grid of the variables' images where that is exact. Otherwise a fine one, which divides the
# pixels of the first image, so that the library's integrals meet few different edges.
grid_for <- function(variables, set, windows, all_variables = variables) {
  box <- box_around(windows)
  grids <- unique(lapply(Filter(is.im, set[intersect(variables, names(set))]), pixel_grid))
  if (is_pixelwise(variables, set)) {
    whole <- cbind(grids[[1]]$lower, grids[[1]]$upper)
    is_small <- prod(grids[[1]]$sizes) <= most_kept_cells
    return(cells_over(grids[[1]], if (is_small) enclosing_box(list(box, whole)) else box))
  }
  sides <- fine_sides(windows, varying_axes(all_variables, set, nrow(box)))
  sides <- Reduce(pmin, lapply(grids, cell_sides), sides)
  whole <- new_grid(box[, 1], box[, 2], rep(1, nrow(box)))
  base <- c(grids, lapply(Filter(is.im, set), pixel_grid), list(whole))[[1]]
  base$sizes <- base$sizes * ceiling(cell_sides(base) / sides - 1e-6)
  grid <- cells_over(base, box)
  grid$sizes[!varying_axes(variables, set, nrow(box))] <- 1L
  grid
}

# For each of the library's columns, the variables that it depends on.
column_variables <- function(design, columns) {
  expressions <- as.list(attr(design$terms, "variables"))[-1]
  factors <- attr(design$terms, "factors")
  in_term <- function(term) if (term > 0) which(factors[, term] > 0)
  of_terms <- lapply(attr(columns, "assign"), in_term)
  used <- c(of_terms, as.list(attr(design$terms, "offset")))[design$columns]
  lapply(seq_along(used), function(k) {
    indices <- unlist(used[if (is_separated(design, k)) seq_len(k) else k])
    unique(unlist(lapply(expressions[indices], all.vars)))
  })
}

# Outside the windows an image's gaps are left to the library, so that it treats them as it would
# the same raster from a file.
columns_on <- function(design, set, grid, windows = list()) {
  centres <- cell_centres(grid)
  columns <- columns_at(design, set, centres, strict = TRUE)
  gaps <- which(!complete.cases(columns))
  inside <- lapply(windows, is_within, points = centres[, gaps, drop = FALSE])
  gaps <- gaps[Reduce(`|`, inside, FALSE)]
  if (length(gaps) > 0) columns[gaps, ] <- columns_at(design, set, centres[, gaps, drop = FALSE])
  structure(columns, lacking = vapply(as.data.frame(columns[gaps, , drop = FALSE]), anyNA, NA))
}

check_values <- function(columns, which) {
  for (name in colnames(columns)[intersect(which, which(attr(columns, "lacking")))]) {
    fail("%s has no value in part of the window: fill it in, or leave that out with subset =", name)
  }
}

# A cell that holds points takes their mean in place of its centre's value. The coefficients take
# only sums from the points, and those are then exact even where a term jumps.
exact_at_data <- function(columns, design, set, grid, patterns) {
  points <- do.call(cbind, lapply(patterns, pack_points))
  points <- points[, is_within_box(points, cbind(grid$lower, grid$upper)), drop = FALSE]
  if (ncol(points) == 0) {
    return(columns)
  }
  sums <- rowsum(cbind(1, columns_at(design, set, points)), cell_indices(grid, points))
  cells <- as.integer(rownames(sums))
  means <- sums[, -1, drop = FALSE] / sums[, 1]
  columns[cells, ] <- ifelse(is.na(means), columns[cells, ], means)
  columns
}

as_rasters <- function(design, columns, grid, which = seq_along(design$columns)) {
  term_count <- nrow(design$map)
  lapply(which, function(k) {
    j <- design$columns[k]
    name <- colnames(columns)[j]
    cells <- columns[, j]
    if (is_separated(design, k)) {
      name <- paste(name, "given earlier terms")
      cells <- cbind(1, columns[, design$columns[seq_len(k)], drop = FALSE]) %*%
        mixing_weights(design, k)
    }
    c(grid, list(name = name, cells = as.double(cells), is_offset = j > term_count))
  })
}

# Each column on the coarsest grid that serves it, and the box that they all cover.
term_rasters <- function(design, patterns, windows = windows_of(patterns)) {
  set <- design$sets[[1]]
  box <- box_around(windows)
  probe <- columns_on(design, set, new_grid(box[, 1], box[, 2], rep(2, nrow(box))))
  variables <- column_variables(design, probe)
  plans <- lapply(variables, function(own) {
    grid <- grid_for(own, set, windows, all.vars(design$terms))
    list(grid = grid, is_exact = is_pixelwise(own, set))
  })
  rasters <- vector("list", length(plans))
  for (plan in unique(plans)) {
    which <- which(vapply(plans, identical, NA, plan))
    columns <- columns_on(design, set, plan$grid, windows)
    check_values(columns, design$columns[which])
    if (!plan$is_exact) {
      warn_of_coarse_grid(plan$grid, windows)
      columns <- exact_at_data(columns, design, set, plan$grid, patterns)
    }
    rasters[which] <- as_rasters(design, columns, plan$grid, which)
  }
  corner <- function(end, combine) do.call(combine, lapply(rasters, `[[`, end))
  list(rasters = rasters, extents = list(cbind(corner("lower", pmax), corner("upper", pmin))))
}
