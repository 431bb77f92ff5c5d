# Printing a fit.

say <- function(...) writeLines(strwrap(c(...), exdent = 2))

capitalised <- function(text) sub("^(.)", "\\U\\1", text, perl = TRUE)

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
    paste0(capitalised(process_name(fit)), ": ", short_description(fit, facts)),
    data_description(fit, facts),
    if (is_shifted) "The intensity and the strength are those in the first pattern",
    if (nzchar(facts$finding) && !is_shifted) strwrap(paste("Varies:", facts$finding), exdent = 2),
    sprintf("Each has its own intensity, whose logarithm has a spread of %.3g", spread)
  )
}

censored_rows <- function(facts) facts$estimates$name[facts$estimates$censored]

# What each of the model's estimates means, with its unit.
meanings <- function(fit, facts) {
  unit <- summary(unitname(fit))
  lengths <- unit_words(unitname(fit))
  d <- dimension_of(window_of(fit))
  power <- if (d %in% 2:3) c("square", "cubic")[d - 1]
  per <- paste(c("points per", power, unit$singular, unit$explain), collapse = " ")
  names <- model_rows(facts)
  units <- c(intensity = per, radius = lengths, core = lengths, alpha = lengths)[names]
  prefixes <- paste0(
    ifelse(names %in% censored_rows(facts), "(censored) ", ""),
    ifelse(is.na(units), "", paste0(units, ": "))
  )
  setNames(paste0(prefixes, facts$estimates$meaning[seq_along(names)]), names)
}

least_meaning_width <- 30

# Each number has its own digits, since the rows differ in size by many powers of ten.
print_rows <- function(table, meanings, digits) {
  columns <- lapply(names(table), function(name) {
    format(c(name, vapply(table[[name]], format, "", digits = digits)), justify = "right")
  })
  labels <- format(c("", rownames(table)))
  starts <- paste(" ", labels, do.call(paste, columns), " ")
  room <- max(getOption("width") - nchar(starts[1]), least_meaning_width)
  meanings <- strwrap(c("", ifelse(is.na(meanings), "", meanings)), room, simplify = FALSE)
  gap <- paste0("\n", strrep(" ", nchar(starts[1])))
  lines <- trimws(paste0(starts, vapply(meanings, paste, "", collapse = gap)), "right")
  writeLines(if (ncol(table) > 1) lines else lines[-1])
}

# The library's words for a test's result, as fields of it.
conclusions_of <- function(found) {
  c(found[c("conclusion", "verdict")], list(conclusions = as.data.frame(found$conclusions)))
}

caveats_of <- function(x) x[["conclusions"]]$text[x[["conclusions"]]$is_caveat]

# A result that was saved by version 1.1 holds no words.
say_conclusion <- function(x) {
  say(
    x[["conclusion"]] %or% sprintf("The test gave p = %.3g.", x$p.value),
    sprintf("Warning: %s", caveats_of(x))
  )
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
  writeLines(heading(x, facts))
  words <- sprintf("%s: %s", facts$conclusions$topic, facts$conclusions$text)
  say(words[!facts$conclusions$code %in% c("reach", "core")], "") # which the table gives
  table <- model_table(facts, estimates_table(facts$estimates))
  print_rows(table["value"], meanings(x, facts), digits)
  if (length(coefficient_rows(facts)) > 0) {
    cat("\nCoefficients of the log intensity:\n")
    print(coef(x), digits = digits)
  }
  cat("\n")
  say(footing(facts))
  invisible(x)
}
