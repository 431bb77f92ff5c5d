# A fit with its intervals, and the test of repulsion.

coefficient_table <- function(found) {
  se <- sqrt(diag(found$covariance))
  z <- ifelse(se > 0, found$value / se, NA)
  cbind(Estimate = found$value, `Std. Error` = se, `z value` = z, `Pr(>|z|)` = 2 * pnorm(-abs(z)))
}

# A model with no data, or with too few for intervals, has its own estimates alone.
summary.cdpp <- function(object, ..., nsim = NULL, seed = 1) {
  facts <- describe(object)
  has_data <- !is.null(object[["patterns"]]) && facts$pattern_count > 0 && !is_replicate(object)
  can_test <- has_data && length(facts$window$lower) <= 3 && max(counts_of(object$patterns)) > 1
  found <- if (can_test) find_intervals(object, "summary", nsim, seed)
  table <- estimates_table(found[["estimates"]] %or% facts$estimates)
  structure(class = "summary.cdpp", c(
    list(
      heading = heading(object, facts), footing = footing(facts),
      estimates = model_table(facts, table),
      meanings = meanings(object, facts), censored = censored_rows(facts)
    ),
    if (has_coefficients(object, facts)) {
      list(coefficients = coefficient_table(coefficients_from(object, facts, table, "summary")))
    },
    found[c("p.value", "nsim", "fraction_used")],
    if (can_test) conclusions_of(found),
    if (can_test) list(spacing = setNames(found$spacing$value, found$spacing$name))
  ))
}

coef.summary.cdpp <- function(object, ...) {
  object[["coefficients"]] %or% fail("this model has no coefficients: see the summary's estimates")
}

spacing_sentence <- function(spacing) {
  paste0(
    "The points themselves have a mean distance to the nearest neighbour of ",
    signif(spacing[["mean_nearest_neighbour"]], 4), ", a regularity index of ",
    signif(spacing[["regularity_index"]], 3), " and a Clark-Evans index of ",
    signif(spacing[["clark_evans"]], 3), "."
  )
}

print.summary.cdpp <- function(x, ..., digits = 3) {
  writeLines(c(x$heading, ""))
  if (is.null(x[["p.value"]])) {
    print_rows(x$estimates["value"], x$meanings, digits)
    say("", "Intervals and the test of repulsion need the fitted points, in 1 to 3 dimensions.")
  } else {
    say_conclusion(x)
    say("", "Estimates, with 95% intervals:")
    print_rows(x$estimates[c("value", "lower", "upper")], x$meanings, digits)
  }
  if (NROW(x[["coefficients"]]) > 1) {
    cat("\nCoefficients of the log intensity:\n")
    printCoefmat(x$coefficients, digits = digits + 1, signif.legend = FALSE)
  }
  if (!is.null(x[["spacing"]])) say("", spacing_sentence(x$spacing))
  say("", x$footing)
  invisible(x)
}
