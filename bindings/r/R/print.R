# Printing a fit.

say <- function(...) writeLines(strwrap(c(...), exdent = 2))

model_name <- function(facts) {
  if (facts$model != "family") {
    return(paste(facts$model, "model"))
  }
  paste(families[family_of(facts), "name"], "family")
}

trend_name <- function(fit, facts) {
  design <- fit[["design"]]
  if (is.null(design) || facts$trend == "none") facts$trend else deparse1(formula(design$terms))
}

short_description <- function(fit, facts = describe(fit)) {
  paste0(
    model_name(facts), ", trend: ", trend_name(fit, facts),
    if (facts$geometry != "none") paste(", geometry:", facts$geometry)
  )
}

data_description <- function(fit, facts) {
  count <- facts$pattern_count
  if (count == 0) {
    return(if (is_replicate(fit)) "That of one replicate" else "Built from its parameters")
  }
  name <- if (!is.null(fit[["call"]])) paste0(one_line(response_name(fit)), ": ")
  paste0("Fitted to ", name, if (count == 1) {
    sprintf("%.0f points", facts$mean_count)
  } else {
    sprintf("%d patterns, with %.4g points on average", count, facts$mean_count)
  })
}

heading <- function(fit, facts) {
  is_shifted <- !is.null(fit[["shifts"]]) && facts$pattern_count > 0
  spread <- facts$parameters[["intensity_spread"]]
  c(
    paste("Determinantal point process:", short_description(fit, facts)),
    data_description(fit, facts),
    if (is_shifted) "The intensity and the strength are those in the first pattern",
    if (nzchar(facts$finding) && !is_shifted) paste0("Varies: ", facts$finding),
    sprintf("Each has its own intensity, whose logarithm has a spread of %.3g", spread)
  )
}

# What each estimate means, with its unit.
meanings <- function(fit, names) {
  unit <- summary(unitname(fit))
  lengths <- unit_words(unitname(fit))
  d <- dimension_of(window_of(fit))
  power <- if (d %in% 2:3) c("square", "cubic")[d - 1]
  per <- paste(c("points per", power, unit$singular, unit$explain), collapse = " ")
  c(
    intensity = per, strength = "from 0 (independent) to 1 (the most for a DPP)",
    radius = paste0(lengths, ": the room that a point clears"),
    alpha = paste0(lengths, ": the family's scale"),
    nu = "the family's shape", sigma = "the family's shape",
    anisotropy_ratio = "the widest spacing over the narrowest",
    anisotropy_angle = "degrees from x: the direction of the widest"
  )[names]
}

# Each number has its own digits, since the rows differ in size by many powers of ten.
print_rows <- function(table, meanings, digits) {
  columns <- lapply(names(table), function(name) {
    format(c(name, vapply(table[[name]], format, "", digits = digits)), justify = "right")
  })
  labels <- format(c("", rownames(table)))
  meanings <- c("", ifelse(is.na(meanings), "", meanings))
  lines <- trimws(paste(" ", labels, do.call(paste, columns), "", meanings), "right")
  writeLines(if (ncol(table) > 1) lines else lines[-1])
}

footing <- function(facts) {
  c(
    if (!is.na(facts$log_likelihood)) {
      paste0(
        sprintf("Log-likelihood: %.1f", facts$log_likelihood),
        if (!is.na(facts$df)) sprintf(" (df = %.3g)", facts$df)
      )
    },
    sprintf("Choice: %s", facts$choice[nzchar(facts$choice)]),
    sprintf("Warning: %s", facts$warnings)
  )
}

print.cdpp <- function(x, ..., digits = 4) {
  facts <- describe(x)
  writeLines(c(heading(x, facts), ""))
  table <- model_table(facts, estimates_table(facts$estimates))
  print_rows(table["value"], meanings(x, rownames(table)), digits)
  if (length(coefficient_rows(facts)) > 0) {
    cat("\nCoefficients of the log intensity:\n")
    print(coef(x), digits = digits)
  }
  cat("\n")
  say(footing(facts))
  invisible(x)
}
