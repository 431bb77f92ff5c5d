# Replicates with covariates of their own.
#
# The library has one set of rasters for all patterns. So each set of covariates gets a block along
# the x axis, and its patterns are shifted there. The first stays where it is.

# Between neighbours, so that a point on a border takes the value on its own side.
empty_cells <- 2L

# The cell in which several grids can all be given. Where their own differ none is exact, so it is
# made as fine as is affordable.
common_sides <- function(grids) {
  sides <- lapply(grids, cell_sides)
  counts <- vapply(grids, function(grid) prod(grid$sizes), 0)
  if (all(counts == 1)) {
    return(Reduce(pmax, sides))
  }
  least <- Reduce(pmin, sides)
  if (isTRUE(all.equal(least, Reduce(pmax, sides)))) {
    return(least)
  }
  least / max(floor((4 * fine_cells / sum(counts))^(1 / length(least))), 1)
}

rasters_side_by_side <- function(design, patterns) {
  members <- split(patterns, design$set_of)
  windows <- lapply(members, windows_of)
  boxes <- lapply(windows, box_around)
  own <- Map(grid_for, list(all.vars(design$terms)), design$sets, windows)
  sides <- common_sides(own)
  resized <- function(grid, sizes) new_grid(grid$lower, grid$lower + sizes * sides, sizes)
  grids <- Map(cells_over, lapply(own, resized, rep(1, length(sides))), boxes)

  along_x <- seq_along(sides) == 1
  sizes <- Reduce(pmax, lapply(grids, `[[`, "sizes")) + empty_cells * along_x
  blocks <- Map(function(set, grid, patterns) {
    columns <- columns_on(design, set, resized(grid, sizes), windows_of(patterns))
    check_values(columns, design$columns)
    columns <- exact_at_data(columns, design, set, resized(grid, sizes), patterns)
    columns[(seq_len(nrow(columns)) - 1) %% sizes[1] >= grid$sizes[1], ] <- NA
    columns
  }, design$sets, grids, members)

  whole <- resized(grids[[1]], ifelse(along_x, length(grids), 1) * sizes)
  shift <- function(k) whole$lower + (k - 1) * sizes * sides * along_x - grids[[k]]$lower
  list(
    rasters = as_rasters(design, join_blocks(blocks, sizes), whole),
    shifts = lapply(design$set_of, shift), extents = unname(boxes[design$set_of])
  )
}

# A row of cells runs through every block before the next row starts.
join_blocks <- function(blocks, sizes) {
  extents <- c(sizes[1], prod(sizes[-1]), length(blocks))
  order <- aperm(array(seq_len(prod(extents)), extents), c(1, 3, 2))
  do.call(rbind, blocks)[order, , drop = FALSE]
}
