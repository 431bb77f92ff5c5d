# Tests between fits to the same data, each against the one before.

anova.cdpp <- function(object, ..., test = "Chisq") {
  fits <- if (...length() == 0) sequential_fits(object) else list(object, ...)
  check_same_data(fits)
  df <- vapply(fits, degrees_of_freedom, 0, "anova")
  likelihood <- vapply(fits, fitted_likelihood, 0)
  table <- data.frame(
    Npar = df, logLik = likelihood, Df = c(NA, diff(df)), Deviance = c(NA, 2 * diff(likelihood))
  )
  lines <- sprintf("Model %d: %s", seq_along(fits), vapply(fits, short_description, ""))
  if (!is.null(test) && !isFALSE(test)) {
    choose_one(test, c("Chisq", "LRT"), "test")
    tests <- Map(test_pair, fits[-length(fits)], fits[-1], table$Df[-1], table$Deviance[-1])
    table[["Pr(>Chi)"]] <- c(NA, vapply(tests, `[[`, 0, "p"))
    methods <- vapply(tests, `[[`, "", "method")
    lines <- c(lines, sprintf("%d against %d: %s", seq_along(tests) + 1, seq_along(tests), methods))
  }
  lines <- c(lines, falling_likelihood_note(fits, table$Deviance[-1]))
  heading <- c("Analysis of Deviance Table\n", paste0(lines, "\n", collapse = ""))
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

# For a pair of fits, in either order, of which the one with more terms has the lower likelihood.
falling_likelihood_note <- function(fits, deviances) {
  adds_terms <- function(small, large) {
    !is.poisson(large) && NROW(trend_constraints(small, large)) > 0
  }
  falls <- function(first, second, deviance) {
    if (isTRUE(deviance < 0)) adds_terms(first, second) else adds_terms(second, first)
  }
  if (any(unlist(Map(falls, fits[-length(fits)], fits[-1], deviances)))) {
    strwrap(paste(
      "Note: the larger trend has the lower log-likelihood. A trend is fitted by Poisson",
      "regression and then thins the DPP, which weakens a repulsion that is at its limit.",
      "So test a trend by its coefficients, as Wald's test does, and not by deviance or AIC."
    ), exdent = 2)
  }
}

check_same_data <- function(fits) {
  lapply(fits, check_fit)
  packed <- lapply(fits, function(fit) unname(pack_patterns(patterns_of(fit, "anova"))))
  if (length(unique(packed)) > 1) fail("anova needs fits to the same points in the same windows")
}

# With no term, with the first, with the first two, and so on. A fit with no terms is set against
# independent points.
sequential_fits <- function(fit) {
  labels <- attr(design_of(fit, "anova of one fit")$terms, "term.labels")
  if (length(labels) == 0) {
    if (is.poisson(fit)) fail("the model has no term to test: see summary()")
    return(list(suppressWarnings(update(fit, ~., model = "poisson", geometry = NULL)), fit))
  }
  fewer <- lapply(seq_along(labels), function(k) {
    formula <- update(formula(fit), paste(c("~ . + 1", labels[k:length(labels)]), collapse = " - "))
    environment(formula) <- with_old_variables(formula, fit, list())
    settings <- updated_settings(fit, formula, list())
    patterns <- uncut_patterns(fit, "anova")
    suppressWarnings(fit_patterns(patterns, formula, fit[["data"]], settings, NULL))
  })
  c(fewer, list(fit))
}

test_pair <- function(first, second, df, deviance) {
  for (order in list(list(first, second), list(second, first))) {
    found <- test_within(order[[1]], order[[2]], abs(df), abs(deviance))
    if (!is.null(found)) {
      return(found)
    }
  }
  list(p = NA_real_, method = "no test suits these two; compare them by AIC")
}

asked_model <- function(fit) settings_of(fit)[["model"]] %or% "auto"

# NULL unless the small model is a special case of the large one.
test_within <- function(small, large, df, deviance) {
  constraints <- trend_constraints(small, large)
  if (is.null(constraints)) {
    return(NULL)
  }
  adds_terms <- nrow(constraints) > 0
  if (adds_terms && asked_model(small) == asked_model(large)) {
    return(wald_test(large, constraints))
  }
  if (is.poisson(small) && !is.poisson(large)) {
    p <- find_intervals(large, "anova")$p.value
    if (!adds_terms) {
      return(list(p = p, method = "Monte Carlo test of no repulsion"))
    }
    both <- min(2 * min(p, wald_test(large, constraints)$p), 1)
    return(list(p = both, method = "tests of no repulsion and of the trend, by Bonferroni's rule"))
  }
  if (!adds_terms && df > 0 && holds_more(small, large)) {
    list(p = pchisq(deviance, df, lower.tail = FALSE), method = "likelihood ratio test")
  }
}

# The coefficients solve the Poisson score equations, and do not maximise a DPP's likelihood. So the
# deviance of a term is no chi-squared, but Wald's statistic is.
wald_test <- function(fit, constraints) {
  value <- coef(fit)
  known <- !is.na(value)
  gap <- constraints %*% value[known]
  covariance <- covariance_along(fit, constraints)
  scaled <- gap / sqrt(diag(covariance))
  statistic <- sum(scaled * solve(cov2cor(covariance), scaled))
  list(
    p = pchisq(statistic, nrow(constraints), lower.tail = FALSE),
    method = sprintf("Wald test of the trend, %.4g on %d df", statistic, nrow(constraints))
  )
}

# The columns of a trend that have coefficients, and the sum of its offsets, at a design's sample.
sampled_trend <- function(fit) {
  design <- design_of(fit, "anova")
  design$set_of <- rep_len(design$set_of, length(fit$patterns))
  design$rare <- NULL # every fit's rows must be the same places
  columns <- design_columns(design, sample_table(design, fit$patterns))
  list(
    terms = columns[, which(!is.na(design$map[, 1])), drop = FALSE],
    offset = unname(rowSums(columns[, -seq_len(nrow(design$map)), drop = FALSE]))
  )
}

# Rows C, such that the large trend is the small one where C coef(large) = 0; NULL if it never is.
# With the large one's columns Q R and the small one's Q A, C is R along what A misses.
trend_constraints <- function(small, large) {
  if (!has_design(small, describe(small)) || !has_design(large, describe(large))) {
    return(NULL)
  }
  inner <- sampled_trend(small)
  outer <- sampled_trend(large)
  known <- complete.cases(inner$terms, inner$offset, outer$terms, outer$offset)
  columns <- inner$terms[known, , drop = FALSE]
  basis <- qr(outer$terms[known, , drop = FALSE], tol = rank_tolerance)
  has_same_offset <- isTRUE(all.equal(inner$offset[known], outer$offset[known]))
  if (!has_same_offset || !lies_within(columns, basis)) {
    return(NULL)
  }
  along <- qr.qty(basis, columns)[seq_len(basis$rank), , drop = FALSE]
  directions <- qr.Q(qr(along, tol = rank_tolerance), complete = TRUE)
  t(directions[, -seq_len(ncol(columns)), drop = FALSE]) %*% qr.R(basis)
}

# Whether the small fit is the large one with more of a family's parameters held. A geometry is
# penalised, and its deviance is no chi-squared.
holds_more <- function(small, large) {
  facts <- lapply(list(small, large), describe)
  held <- Filter(Negate(is.null), settings_of(large)[c("alpha", "shape", "intensity")])
  is_plain <- function(one) one$model == "family" && one$geometry == "none"
  all(vapply(facts, is_plain, NA)) && family_of(facts[[1]]) == family_of(facts[[2]]) &&
    (length(held) == 0 || identical(held, settings_of(small)[names(held)]))
}
