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

read_cdpp <- function(file, X = NULL, duplicates = "refuse", outside = "refuse") {
  bytes <- request("load", path = one_path(file))$bytes
  drop <- enum_value(duplicates, "duplicates")
  facts <- describe(list(bytes = bytes))
  if (is.null(X)) {
    return(new_fit(bytes, drop = drop, domain = unpack_window(facts$window)))
  }
  patterns <- without_outside(as_patterns(X, "X"), outside)
  d <- c(length(facts$window$lower), dimension_of(domain(patterns[[1]])))
  if (d[1] != d[2]) fail("the model has %d dimensions, and X has %d", d[1], d[2])
  other <- request(
    "describe",
    bytes = bytes, patterns = pack_patterns(patterns), outside = enum_value("drop", "outside"),
    duplicates = enum_value(if (duplicates == "refuse") "drop" else duplicates, "duplicates")
  )
  if (!is.null(other[["other_data"]])) warn("%s", other$other_data)
  new_fit(bytes, patterns, drop)
}
