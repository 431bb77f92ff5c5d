# Points and windows, between spatstat's forms and the C code's. There, points are the columns of a
# matrix.

axis_names <- function(dimension) {
  if (dimension <= 3) c("x", "y", "z")[seq_len(dimension)] else paste0("x", seq_len(dimension))
}

# A row for each axis, of its two ends.
box_of <- function(window) {
  if (is.owin(window)) {
    return(rbind(window$xrange, window$yrange) + 0)
  }
  unname(t(as.matrix(as.boxx(window)$ranges))) + 0
}

dimension_of <- function(window) nrow(box_of(window))

pack_window <- function(window, shift = 0) {
  if (is.polygonal(window)) {
    return(list(
      vertices = do.call(cbind, lapply(window$bdry, pack_planar)) + shift,
      rings = vapply(window$bdry, function(ring) length(ring$x), 0L)
    ))
  }
  if (is.mask(window)) {
    grid <- pixel_grid(window)
    return(list(
      lower = grid$lower + shift, upper = grid$upper + shift, sizes = grid$sizes,
      inside = t(window$m)
    ))
  }
  box <- box_of(window) + shift
  list(lower = box[, 1], upper = box[, 2])
}

pack_planar <- function(points) rbind(points$x, points$y) + 0

pack_points <- function(pattern) {
  if (is.ppp(pattern)) {
    return(pack_planar(pattern))
  }
  unname(t(as.matrix(coords(pattern, temporal = TRUE, local = FALSE)))) + 0
}

# A window that repeats the one before is left out, and so is made only once.
pack_patterns <- function(patterns, shifts = NULL) {
  if (!is.null(shifts) && length(shifts) != length(patterns)) {
    fail(
      "each of the %d fitted patterns has covariates of its own: give %s",
      length(shifts), "as many patterns, in their order, or choose one with cdpp_replicate()"
    )
  }
  placed <- Map(list, lapply(patterns, domain), shifts %or% list(0))
  lapply(seq_along(patterns), function(i) {
    is_new <- i == 1 || !identical(placed[[i]], placed[[i - 1]])
    list(
      window = if (is_new) do.call(pack_window, placed[[i]]),
      points = pack_points(patterns[[i]]) + placed[[i]][[2]]
    )
  })
}

# Places given as a pattern, a data frame, a list of coordinates, or a matrix with a row for each.
pack_places <- function(places, dimension, name) {
  if (is.ppp(places) || is.ppx(places)) {
    return(pack_points(places))
  }
  axes <- axis_names(dimension)
  if (is.list(places) && all(axes %in% names(places))) places <- as.data.frame(places[axes])
  if (is.data.frame(places)) places <- as.matrix(places)
  if (is.null(dim(places)) && (dimension == 1 || length(places) == dimension)) {
    places <- matrix(places, ncol = dimension)
  }
  if (!is.numeric(places) || !is.matrix(places) || ncol(places) != dimension) {
    fail("%s must be a point pattern, or a table with the columns %s", name, quoted(axes))
  }
  unname(t(places)) + 0
}

unpack_pattern <- function(points, window) {
  if (is.owin(window)) {
    return(ppp(points[1, ], points[2, ], window = window, check = FALSE))
  }
  if (inherits(window, "box3")) {
    return(pp3(points[1, ], points[2, ], points[3, ], window))
  }
  ppx(setNames(as.data.frame(t(points)), axis_names(nrow(points))), window)
}

unpack_window <- function(window) {
  ranges <- Map(c, window$lower, window$upper)
  rings <- lapply(window$rings, function(ring) list(x = ring[1, ], y = ring[2, ]))
  if (length(rings) > 0) {
    return(owin(ranges[[1]], ranges[[2]], poly = rings, check = FALSE))
  }
  do.call(switch(as.character(length(ranges)), "2" = owin, "3" = box3, boxx), ranges)
}
