# Fitting again. A fit keeps its data, so this works in a session that no longer has them.

update.cdpp <- function(object, ..., evaluate = TRUE, envir = NULL) {
  changes <- list(...)
  expressions <- as.list(match.call(expand.dots = FALSE)$...)
  names(changes) <- names(expressions) <- change_roles(changes)
  formula <- updated_formula(object, changes)
  call <- updated_call(object, formula, expressions)
  if (!evaluate) {
    return(call)
  }
  data <- changes[["data"]] %or% object[["data"]]
  X <- changes[["X"]] %or% if (length(formula) == 3) response_of(formula, data)
  if (is.null(X) && is.hyperframe(changes[["data"]])) {
    X <- as.list(data)[[one_line(response_name(object))]] %or% data
  }
  patterns <- if (is.null(X)) uncut_patterns(object, "update") else as_patterns(X)
  if (!is.null(formula)) environment(formula) <- with_old_variables(formula, object, changes)
  fit_patterns(patterns, formula, data, updated_settings(object, formula, changes), call)
}

updateData.cdpp <- function(model, X, ...) update(model, X = X)

change_roles <- function(changes) {
  roles <- names(changes) %or% character(length(changes))
  synonyms <- c(family = "model", covariates = "data", formula. = "formula", Q = "X")
  roles[roles %in% names(synonyms)] <- synonyms[roles[roles %in% names(synonyms)]]
  for (i in seq_along(changes)) {
    change <- changes[[i]]
    is_formula_text <- is.character(change) && any(grepl("~", change, fixed = TRUE))
    if (inherits(change, "formula") || is_formula_text) {
      roles[i] <- "formula"
    } else if (is.hyperframe(change)) {
      roles[i] <- "data"
    } else if (roles[i] == "") {
      roles[i] <- if (is_family(change) || is.character(change)) "model" else "X"
    }
  }
  roles
}

# It has a left side only if that names other points. NULL is for a trend with no formula.
updated_formula <- function(fit, changes) {
  change <- changes[["formula"]]
  if (is.null(change)) {
    return(if (!is.null(fit[["design"]]) && is.null(changes[["trend"]])) formula(fit$design$terms))
  }
  change <- as.formula(change, env = environment(fit[["design"]]$terms) %or% globalenv())
  left <- if (length(change) == 3 && !identical(change[[2]], quote(.))) change[[2]]
  right <- change[c(1, length(change))]
  if ("." %in% all.vars(right)) right <- update(formula(fit), right)
  as.formula(as.call(c(quote(`~`), left, right[[2]])), env = environment(change))
}

updated_settings <- function(fit, formula, changes) {
  settings <- settings_of(fit)
  new <- as_settings(changes[!names(changes) %in% c("X", "formula", "data")])
  if (!is.null(formula)) settings$trend <- NULL
  if (!is.null(new[["model"]])) {
    settings[c(family_settings, if (new$model != "rkhs") paper_settings)] <- NULL
  }
  settings[names(new)] <- new
  settings
}

# A variable is as the fit kept it, unless the new formula names it and it is found there.
with_old_variables <- function(formula, fit, changes) {
  design <- fit[["design"]]
  old <- if (!is.null(design)) c(first_set(design), as.list(environment(design$terms)))
  named <- if (!is.null(changes[["formula"]])) all.vars(as.formula(changes$formula))
  renewed <- Filter(function(name) !is.null(variable_in(name, environment(formula))), named)
  list2env(as.list(old)[setdiff(names(old), renewed)], parent = environment(formula))
}

# The expression that gave the points.
response_name <- function(fit) {
  given <- fit[["call"]][["X"]] %or% quote(X)
  if (is.call(given) && identical(given[[1]], quote(`~`))) given[[2]] else given
}

updated_call <- function(fit, formula, expressions) {
  call <- fit[["call"]] %or% as.call(c(quote(cdpp), X = quote(X), settings_of(fit)))
  left <- expressions[["X"]] %or% if (length(formula) == 3) formula[[2]] else response_name(fit)
  call$X <- if (is.null(formula)) left else call("~", left, formula[[length(formula)]])
  call$formula <- NULL
  if (!is.null(formula)) call$trend <- NULL
  others <- expressions[!names(expressions) %in% c("X", "formula")]
  as.call(modifyList(as.list(call), others))
}
