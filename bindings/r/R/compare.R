# The comparison of groups of replicates.

cdpp_compare <- function(X, groups = NULL, ..., data = NULL, nsim = NULL, seed = 1) {
  name <- one_line(substitute(X))
  if (inherits(X, "formula")) {
    data <- data %or% groups
    variables <- as.list(attr(terms(X), "variables"))[-(1:2)]
    groups <- lapply(variables, eval, as.list(data), environment(X))
    groups <- if (length(groups) > 0) interaction(groups, drop = TRUE, lex.order = TRUE)
    X <- response_of(X, data)
  }
  patterns <- as_patterns(X)
  if (length(groups) != length(patterns) || anyNA(groups)) {
    fail("groups must name the group of each of the %d patterns", length(patterns))
  }
  groups <- factor(groups)
  found <- request(
    "compare",
    patterns = pack_patterns(cut_down(patterns, list(...)[["subset"]])),
    groups = as.integer(groups) - 1L, names = levels(groups),
    duplicates = enum_value(list(...)[["duplicates"]] %or% "refuse", "duplicates"),
    outside = enum_value(list(...)[["outside"]], "outside"),
    options = simulation_options(nsim, seed)
  )
  if (is.na(found$p.value)) fail("there is nothing to permute: give two groups, with replicates")
  for (caveat in caveats_of(found)) warn("%s", caveat)
  structure(class = c("cdpp_compare", "htest"), c(conclusions_of(found), list(
    method = paste(if (found$exact) "Exact" else "Random", "permutation test of equal repulsion"),
    data.name = name, parameter = c(permutations = found$permutations), p.value = found$p.value,
    least_p_value = found$least_p_value, close_pairs = split(found$close_pairs, groups),
    mean_close_pairs = setNames(found$mean_close_pairs, levels(groups)),
    fits = Map(fit_group, split(patterns, groups), levels(groups), MoreArgs = list(...))
  )))
}

fit_group <- function(patterns, group, ...) {
  withCallingHandlers(cdpp(patterns, ...), warning = function(condition) {
    warn("in group %s, %s", group, conditionMessage(condition))
    invokeRestart("muffleWarning")
  })
}

print.cdpp_compare <- function(x, ...) {
  NextMethod()
  say_conclusion(x)
  cat("\n")
  first_three <- function(fit) describe(fit)$estimates$value[1:3]
  estimates <- vapply(x$fits, first_three, c(intensity = 0, strength = 0, radius = 0))
  print(data.frame(
    patterns = lengths(x$close_pairs), points = vapply(x$fits, nobs, 0L), t(estimates),
    close_pairs = x[["mean_close_pairs"]] %or% vapply(x$close_pairs, mean, 0, na.rm = TRUE)
  ), digits = 3)
  censored <- Filter(function(fit) length(censored_rows(describe(fit))) > 0, x$fits)
  if (length(censored) > 0) say(sprintf("The strength is censored in %s.", quoted(names(censored))))
  say("", "close_pairs is a pattern's close pairs over those of independent points, on average.")
  invisible(x)
}
