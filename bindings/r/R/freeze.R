# Making a formula's variables functions of place alone.
#
# elev - mean(elev) depends on all the points at which it is evaluated, and a trend is evaluated at
# several sets of them. So what summarises the points is found once, and kept as a constant. R does
# that itself for bases such as poly(), in the terms' "predvars".

freeze_terms <- function(terms, table) {
  enclosure <- environment(terms)
  variables <- as.list(attr(terms, "variables"))[-1]
  frozen <- lapply(variables, function(variable) {
    value <- value_at(variable, table, enclosure)
    if (length(value) == 1) {
      return(call("rep", value, call("length", as.name(names(table)[1]))))
    }
    if (NROW(value) != nrow(table)) {
      fail(
        "%s has %d values: a covariate is an image, a function, or a column of a hyperframe",
        one_line(variable), NROW(value)
      )
    }
    fixed <- freeze(makepredictcall(value, variable), table, enclosure)
    if (!is_pointwise(fixed, table, enclosure)) {
      fail("%s depends on where else it is evaluated: make it an image first", one_line(variable))
    }
    fixed
  })
  attr(terms, "predvars") <- as.call(c(quote(list), frozen))
  terms
}

# A term may have no value outside the window, where its warnings mean nothing.
value_at <- function(expression, table, enclosure) {
  suppressWarnings(eval(expression, table, enclosure))
}

freeze <- function(expression, table, enclosure) {
  if (!is.call(expression) || !any(all.vars(expression) %in% names(table))) {
    return(expression)
  }
  value <- tryCatch(value_at(expression, table, enclosure), error = function(error) NULL)
  if (!is.null(value) && is.atomic(value) && NROW(value) != nrow(table)) {
    return(value)
  }
  is_part <- vapply(as.list(expression), is.call, NA) & seq_along(expression) > 1
  expression[is_part] <- lapply(expression[is_part], freeze, table, enclosure)
  is_cut <- identical(expression[[1]], quote(cut))
  if (is_cut) freeze_cut(expression, value, table, enclosure) else expression
}

# cut(z, 3) divides the range of z.
freeze_cut <- function(expression, value, table, enclosure) {
  named <- match.call(cut.default, expression)
  count <- value_at(named$breaks, table, enclosure)
  if (length(count) > 1 || !is.factor(value)) {
    return(expression)
  }
  ends <- range(value_at(named$x, table, enclosure), na.rm = TRUE)
  named$breaks <- c(-Inf, seq(ends[1], ends[2], length.out = count + 1)[2:count], Inf)
  named$labels <- levels(value)
  named
}

is_pointwise <- function(expression, table, enclosure) {
  at <- function(rows) as.matrix(value_at(expression, table[rows, , drop = FALSE], enclosure))
  some <- seq(2, nrow(table), by = 3)
  isTRUE(all.equal(as.vector(at(seq_len(nrow(table)))[some, ]), as.vector(at(some))))
}

# A function reads its free variables when it is called, which for a fit's covariate may be after a
# loop has changed them, or in another session. So it gets its own copy of them.
freeze_function <- function(f, seen = character()) {
  if (typeof(f) != "closure" || isNamespace(environment(f))) {
    return(f)
  }
  used <- c(all.names(body(f)), unlist(lapply(formals(f), all.names)))
  free <- setdiff(used, c(names(formals(f)), "...", seen))
  values <- lapply(setNames(nm = free), function(name) {
    tryCatch(variable_in(name, environment(f)), error = function(missing_argument) NULL)
  })
  values <- Filter(Negate(is.null), values)
  environment(f) <- list2env(
    lapply(values, freeze_function, c(seen, names(Filter(is.function, values)))),
    parent = environment(f)
  )
  f
}
