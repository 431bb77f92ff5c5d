# Finding a formula's covariates, and their values at points.

is_spatial <- function(value) {
  is.im(value) || is.function(value) || is.owin(value) || is.tess(value)
}

# The distinct sets of covariates, and which of them each pattern has. A hyperframe gives each row
# its own. Any other value that is not spatial, such as the breaks of a cut, is a constant.
find_covariates <- function(names, data, enclosure, count) {
  if (!is.null(data) && !is.list(data)) fail("data must be a list of covariates, or a hyperframe")
  if (is.data.frame(data)) fail("data must hold images or functions, which have a value everywhere")
  if (is.hyperframe(data) && nrow(data) != count) {
    fail("the hyperframe has %d rows, and there are %d patterns", nrow(data), count)
  }
  columns <- if (is.hyperframe(data)) as.list(data)[intersect(names, names(data))]
  for (name in names(columns)) {
    column <- columns[[name]]
    absent <- which(if (is.atomic(column)) is.na(column) else vapply(column, is_absent, NA))
    if (length(absent) > 0) fail("the covariate \"%s\" is NA in row %d", name, absent[1])
  }
  columns <- lapply(columns, function(column) if (is.character(column)) factor(column) else column)
  shared <- lapply(setNames(nm = setdiff(names, names(columns))), find_variable, data, enclosure)
  for (name in names(Filter(function(value) inherits(value, "NAobject"), shared))) {
    fail("the covariate \"%s\" is missing", name)
  }
  spatial <- vapply(shared, is_spatial, NA)
  sets <- lapply(seq_len(count), function(i) c(lapply(columns, `[[`, i), shared[spatial]))
  # unique() would take closures that differ only in their environments, as distfuns do, for one.
  first <- vapply(sets, function(set) Position(function(one) identical(one, set), sets), 0L)
  list(
    sets = lapply(sets[unique(first)], lapply, freeze_function), constants = shared[!spatial],
    set_of = match(first, unique(first))
  )
}

# NULL if there is none. A package's function, such as t or gamma, is never what was meant.
variable_in <- function(name, enclosure) {
  value <- get0(name, enclosure)
  is_from_package <- is.function(value) && !is.object(value) &&
    (is.primitive(value) || isNamespace(environment(value)))
  if (!is_from_package) value
}

find_variable <- function(name, data, enclosure) {
  if (name %in% names(data)) {
    return(as.list(data)[[name]])
  }
  value <- variable_in(name, enclosure) %or%
    fail("the covariate \"%s\" is not in data, nor where the formula was written", name)
  if (is_pattern(value)) {
    fail("the covariate \"%s\" is a point pattern: use distfun() or density() of it", name)
  }
  value
}

# A point on a border has the upper pixel's value, as in the library. lookup.im alone would take the
# even pixel. Unless it is `strict`, a pixel with no value takes that of one that it touches, as in
# ppm.
image_at <- function(image, points, strict = FALSE) {
  grid <- pixel_grid(image)
  within <- which(is_within_box(points, cbind(grid$lower, grid$upper)))
  centres <- points
  centres[, within] <- grid$lower +
    (cells_along(grid, points[, within, drop = FALSE]) + 0.5) * cell_sides(grid)
  values <- lookup.im(image, centres[1, ], centres[2, ], naok = TRUE, strict = TRUE)
  gaps <- if (!strict) which(is.na(values))
  if (length(gaps) > 0) {
    values[gaps] <- lookup.im(image, points[1, gaps], points[2, gaps], naok = TRUE, strict = FALSE)
  }
  values
}

# Whether each point lies on a border between pixels of different values.
is_on_border <- function(image, points) {
  just_below <- points - 10 * largest_nudge * c(image$xstep, image$ystep)
  (image_at(image, points) != image_at(image, just_below)) %in% TRUE
}

covariate_at <- function(covariate, name, points, arguments = NULL, strict = FALSE) {
  if (!is_spatial(covariate)) {
    # A prediction may be given a value for each place, as it is by effectfun.
    if (!is.atomic(covariate) || !length(covariate) %in% c(1, ncol(points))) {
      fail("the covariate \"%s\" needs one value, image or function for each pattern", name)
    }
    return(rep(covariate, length.out = ncol(points)))
  }
  axes <- lapply(seq_len(nrow(points)), function(k) points[k, ])
  if (is.function(covariate)) {
    arguments <- arguments[names(arguments) %in% names(formals(covariate))]
    values <- do.call(covariate, c(axes, arguments))
    if (length(values) != ncol(points)) {
      fail("the covariate \"%s\" gave %d values for %d places", name, length(values), ncol(points))
    }
    return(values)
  }
  if (length(axes) != 2) fail("the covariate \"%s\" is planar, and the points are not", name)
  if (is.owin(covariate)) {
    return(inside.owin(axes[[1]], axes[[2]], covariate))
  }
  if (is.tess(covariate)) {
    return(tileindex(axes[[1]], axes[[2]], covariate))
  }
  image_at(covariate, points, strict)
}

# The coordinates and the covariates, with a row for each point.
covariate_table <- function(set, points, arguments, strict = FALSE) {
  table <- setNames(as.data.frame(t(points)), axis_names(nrow(points)))
  table[names(set)] <- Map(covariate_at, set, names(set), list(points), list(arguments), strict)
  table
}
