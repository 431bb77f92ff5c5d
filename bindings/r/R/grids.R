# Regular grids of cells: their lower and upper corners, and their sizes along each axis.

new_grid <- function(lower, upper, sizes) {
  list(lower = as.double(lower), upper = as.double(upper), sizes = as.integer(sizes))
}

cell_sides <- function(grid) (grid$upper - grid$lower) / grid$sizes

# That of an image or a mask, whose frame need not end at its pixels' edges.
pixel_grid <- function(image) {
  sizes <- rev(image$dim)
  steps <- c(image$xstep, image$ystep)
  edges <- c(image$xcol[1], image$yrow[1]) - steps / 2 + cbind(0, sizes * steps)
  box <- if (all(abs(edges - box_of(Frame(image))) < 1e-6 * steps)) box_of(Frame(image)) else edges
  new_grid(box[, 1], box[, 2], sizes)
}

# With x running fastest.
cell_centres <- function(grid) {
  along <- function(lower, side, size) lower + (seq_len(size) - 0.5) * side
  axes <- Map(along, grid$lower, cell_sides(grid), grid$sizes)
  unname(t(as.matrix(expand.grid(axes, KEEP.OUT.ATTRS = FALSE))))
}

# The cells, of those that continue the grid's, that a box meets by more than rounding.
cells_over <- function(grid, box) {
  sides <- cell_sides(grid)
  first <- floor((box[, 1] - grid$lower) / sides + 1e-6)
  last <- pmax(ceiling((box[, 2] - grid$lower) / sides - 1e-6), first + 1)
  new_grid(grid$lower + first * sides, grid$upper + (last - grid$sizes) * sides, last - first)
}

enclosing_box <- function(boxes) {
  cbind(do.call(pmin, lapply(boxes, `[`, , 1)), do.call(pmax, lapply(boxes, `[`, , 2)))
}

box_around <- function(windows) enclosing_box(lapply(windows, box_of))

windows_of <- function(patterns) unique(lapply(patterns, domain))

# As in the library, a point on a border is in the upper cell. So that rounding cannot choose the
# side, it is nudged up by this fraction of the largest coordinate, and at most that of a cell.
rounding_nudge <- 32 * .Machine$double.eps
largest_nudge <- 1e-6

# Each point's cell along each axis, from 0.
cells_along <- function(grid, points) {
  sides <- cell_sides(grid)
  nudge <- pmin(rounding_nudge * pmax(abs(grid$lower), abs(grid$upper)) / sides, largest_nudge)
  pmin(floor((points - grid$lower) / sides + nudge), grid$sizes - 1)
}

cell_indices <- function(grid, points) {
  along <- cells_along(grid, points)
  as.integer(1 + colSums(along * cumprod(c(1, grid$sizes))[seq_along(grid$sizes)]))
}

is_within_box <- function(points, box, slack = 0) {
  colSums(points < box[, 1] - slack | points > box[, 2] + slack) == 0
}

is_within <- function(points, window) {
  if (is.owin(window)) {
    return(inside.owin(points[1, ], points[2, ], window))
  }
  is_within_box(points, box_of(window))
}

# The centres of about `count` cells, but never fewer than four along an axis. A thin window may
# miss them all, so its vertices are there too.
places_within <- function(window, count) {
  box <- box_of(window)
  sizes <- rep(max(round(count^(1 / nrow(box))), if (nrow(box) <= 3) 4), nrow(box))
  centres <- cell_centres(new_grid(box[, 1], box[, 2], sizes))
  inside <- centres[, is_within(centres, window), drop = FALSE]
  is_thin <- ncol(inside) < ncol(centres) / 16
  cbind(inside, if (is_thin) pack_planar(vertices(window)))
}
