# The forms in which point patterns are given.

is_pattern <- function(X) is.ppp(X) || (is.ppx(X) && !inherits(X, "lpp"))

# A list of patterns with no marks.
as_patterns <- function(X, name = "the data") {
  if (inherits(X, "quad")) X <- X$data
  if (is.hyperframe(X)) X <- pattern_column(X)
  patterns <- if (is_pattern(X)) list(X) else X
  check_patterns(patterns, name)
  if (any(vapply(patterns, function(one) !is.null(marks(one)), NA))) {
    message("The marks are dropped.", if (is_pattern(X)) paste0(" ", advice_on_marks(X)))
  }
  check_units(patterns)
  lapply(patterns, unmark)
}

# spatstat's NAobject stands for a missing entry of a list, and has the class of a real one.
is_absent <- function(thing) {
  is.null(thing) || inherits(thing, "NAobject") || identical(thing, NA)
}

check_patterns <- function(patterns, name) {
  forms <- "must be a ppp, a pp3 or a ppx, or a list or a hyperframe of them"
  if (is.data.frame(patterns)) {
    fail(
      "%s %s. Give a table its window with as.ppp(table, W), and %s", name, forms,
      "if a column tells images or plots apart, make a ppp of each part of split(table, column)"
    )
  }
  if (!is.list(patterns) || !any(vapply(patterns, is_pattern, NA))) fail("%s %s", name, forms)
  absent <- which(vapply(patterns, is_absent, NA))
  if (length(absent) > 0) fail("pattern %d of %s is missing: leave it out", absent[1], name)
  if (!all(vapply(patterns, is_pattern, NA))) fail("%s %s", name, forms)
}

# split() takes only a factor, and among several columns needs to be told which.
advice_on_marks <- function(X) {
  values <- marks(X)
  parts <- if (is.factor(values)) {
    "split(X)"
  } else if (is.character(values) || is.logical(values)) {
    "split(X, factor(marks(X)))"
  } else if (is.data.frame(values) && any(vapply(values, is.factor, NA))) {
    sprintf("split(X, %s)", deparse(names(Filter(is.factor, values))[1]))
  }
  if (is.null(parts)) {
    return("Sizes and other measurements are not modelled.")
  }
  paste(
    sprintf("To model each type alone, use lapply(%s, cdpp).", parts),
    sprintf("If they tell images or plots apart, fit those as replicates, with cdpp(%s).", parts)
  )
}

one_pattern <- function(X, name) {
  patterns <- as_patterns(X, name)
  if (length(patterns) > 1) fail("%s must be one point pattern", name)
  patterns
}

pattern_column <- function(table) {
  columns <- as.list(table)
  has_patterns <- function(column) is.list(column) && any(vapply(column, is_pattern, NA))
  found <- vapply(columns, has_patterns, NA)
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
  without_outside(patterns, fit[["settings"]][["outside"]])
}

# Points that are left here, and lie outside their window, are refused by the library.
without_outside <- function(patterns, outside) {
  if (choose_one(outside, enums$outside, "outside") == "refuse") {
    return(patterns)
  }
  kept <- lapply(patterns, function(one) one[is_within(pack_points(one), domain(one))])
  dropped <- sum(counts_of(patterns) - counts_of(kept))
  if (dropped > 0) warn("dropped %d of the points, which lay outside the window", dropped)
  kept
}

counts_of <- function(patterns) vapply(patterns, function(one) as.integer(npoints(one)), 0L)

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
