# The forms in which point patterns are given.

is_pattern <- function(X) is.ppp(X) || (is.ppx(X) && !inherits(X, "lpp"))

# A list of patterns with no marks.
as_patterns <- function(X, name = "the data") {
  if (inherits(X, "quad")) X <- X$data
  if (is.hyperframe(X)) X <- pattern_column(X)
  patterns <- if (is_pattern(X)) list(X) else X
  if (!is.list(patterns) || length(patterns) == 0 || !all(vapply(patterns, is_pattern, NA))) {
    fail("%s must be a ppp, a pp3 or a ppx, or a list or a hyperframe of them", name)
  }
  if (any(vapply(patterns, function(one) !is.null(marks(one)), NA))) {
    message("The marks are dropped. To model each type alone, use lapply(split(X), cdpp).")
  }
  check_units(patterns)
  lapply(patterns, unmark)
}

one_pattern <- function(X, name) {
  patterns <- as_patterns(X, name)
  if (length(patterns) > 1) fail("%s must be one point pattern", name)
  patterns
}

pattern_column <- function(table) {
  columns <- as.list(table)
  found <- vapply(columns, function(column) is.list(column) && is_pattern(column[[1]]), NA)
  if (sum(found) != 1) {
    fail(
      "the hyperframe has %d columns of point patterns: name one, as in cdpp(Points ~ 1, data = H)",
      sum(found)
    )
  }
  columns[[which(found)]]
}

# The part of each pattern's window that lies in `subset`. Ground beyond the window was not seen.
cut_down <- function(patterns, subset) {
  if (is.null(subset)) {
    return(patterns)
  }
  is_condition <- is.im(subset) && subset$type == "logical"
  region <- if (is_condition) solutionset(subset) else as_window(subset)
  lapply(patterns, function(pattern) {
    part <- if (is.ppp(pattern)) {
      intersect.owin(Window(pattern), region, fatal = FALSE)
    } else {
      intersect.boxx(as.boxx(domain(pattern)), as.boxx(region), fatal = FALSE)
    }
    if (is.null(part) || volume(part) == 0) fail("subset leaves nothing of a pattern's window")
    pattern[if (is.pp3(pattern)) as.box3(part) else part]
  })
}

# Anything with no unit agrees with everything.
check_units <- function(things) {
  units <- unique(Filter(Negate(is.vanilla), lapply(things, unitname)))
  for (unit in units[-1]) {
    if (!compatible(unit, units[[1]])) {
      warn(
        "lengths are given both in %s and in %s, and are taken as they stand: see rescale()",
        unit_words(units[[1]]), unit_words(unit)
      )
    }
  }
}

unit_words <- function(unit) {
  words <- summary(unit)
  if (words$scaled) paste("units of", unit$multiplier, unit$plural) else words$plural
}

# What the methods need of a fit's data.

window_of <- function(fit) fit[["domain"]] %or% domain(fit$patterns[[1]])

# Version 1.0 kept their marks.
patterns_of <- function(fit, need) {
  patterns <- fit[["patterns"]] %or%
    fail("%s needs the data, and this model has none: give them to read_cdpp() as X", need)
  lapply(patterns, unmark)
}

# As they were before any subset, which is where a new fit starts.
uncut_patterns <- function(fit, need) fit[["uncut"]] %or% patterns_of(fit, need)

# Other patterns if they are given, and otherwise those that were fitted.
patterns_or <- function(X, fit, need) {
  if (is.null(X)) {
    return(patterns_of(fit, need))
  }
  if (is.hyperframe(X) && any(names(X) %in% names(fit[["design"]]$sets[[1]]))) {
    fail("new data have the covariates that were fitted, row by row: give a list of the patterns")
  }
  patterns <- as_patterns(X, "the new data")
  check_units(c(list(window_of(fit)), patterns))
  patterns
}

counts_of <- function(patterns) vapply(patterns, npoints, 0L)

is_replicate <- function(fit) isTRUE(fit[["is_replicate"]])

require_plane <- function(fit, need) {
  if (!is.owin(window_of(fit))) fail("%s needs a model of a ppp, in the plane", need)
}

# Of a fit to one pattern, f(fit). Of one to replicates, a list of that for each.
for_each_replicate <- function(fit, need, f) {
  patterns <- patterns_of(fit, need)
  if (length(patterns) == 1) {
    fit$patterns <- patterns
    return(f(fit))
  }
  as.anylist(lapply(setNames(seq_along(patterns), names(patterns)), function(i) {
    f(cdpp_replicate(fit, i))
  }))
}

cdpp_replicate <- function(fit, which) {
  check_fit(fit)
  patterns <- patterns_of(fit, "cdpp_replicate")
  if (is.character(which)) {
    which <- match(choose_one(which, names(patterns) %or% "", "which"), names(patterns))
  }
  i <- whole_number(which, "which", 1, length(patterns))
  fit$patterns <- patterns[i]
  fit$uncut <- fit[["uncut"]][i]
  if (!is.null(fit[["shifts"]])) fit[c("shifts", "extents")] <- list(fit$shifts[i], fit$extents[i])
  if (!is.null(fit[["design"]])) fit$design$set_of <- fit$design$set_of[i]
  if (is.hyperframe(fit[["data"]])) fit$data <- fit$data[i, , drop = FALSE]
  fit$bytes <- ask(fit, "own", patterns = fit$patterns)$bytes
  fit$is_replicate <- TRUE
  fit
}
