# The library's model file, which the cdpp program and the Python package also open.

one_path <- function(file) {
  if (!is.character(file) || length(file) != 1 || is.na(file)) fail("file must be one path")
  path.expand(file)
}

write_cdpp <- function(fit, file) {
  check_fit(fit)
  if (!is.null(fit[["shifts"]])) {
    fail("a model file has one set of covariates, and each pattern here has its own: use saveRDS")
  }
  ask(fit, "save", path = one_path(file))
  invisible(fit)
}

read_cdpp <- function(file, X = NULL, duplicates = "refuse") {
  bytes <- request("load", path = one_path(file))$bytes
  drop <- enum_value(duplicates, "duplicates")
  facts <- describe(list(bytes = bytes))
  if (is.null(X)) {
    return(new_fit(bytes, drop = drop, domain = unpack_window(facts$window)))
  }
  patterns <- as_patterns(X, "X")
  d <- c(length(facts$window$lower), dimension_of(domain(patterns[[1]])))
  if (d[1] != d[2]) fail("the model has %d dimensions, and X has %d", d[1], d[2])
  counts <- c(round(facts$pattern_count * facts$mean_count), sum(counts_of(patterns)))
  if (drop == 0 && facts$pattern_count > 0 && counts[1] != counts[2]) {
    warn("the model was fitted to %.0f points, and X has %.0f: give those", counts[1], counts[2])
  }
  new_fit(bytes, patterns, drop)
}
