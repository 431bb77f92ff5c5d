# A trend's formula, as a model matrix at any points.

# The terms are compared, and factors get their levels, on the data and about so many other places.
sample_size <- 4096

# The fraction of the points that may lie on borders between pixels without a warning. Coordinates
# that are rounded to a twentieth of a pixel put so many there.
most_on_borders <- 0.1

new_design <- function(formula, data, patterns, settings = list()) {
  axes <- axis_names(dimension_of(domain(patterns[[1]])))
  right <- right_side(formula, data)
  names <- setdiff(all.vars(right), axes)
  found <- find_covariates(names, data, environment(right), length(patterns))
  check_units(c(patterns[1], Filter(is.im, unlist(found$sets, recursive = FALSE))))
  kept <- c(found$constants, lapply(functions_in(right), freeze_function))
  environment(right) <- list2env(kept, parent = environment(right))
  design <- list(
    terms = terms(right), sets = found$sets, set_of = found$set_of,
    covfunargs = settings[["covfunargs"]]
  )
  design <- fix_bases(design, patterns, settings)
  c(design, relate_to_library(design, patterns))
}

# Those that a formula calls, but for R's own. A later session may not have them in reach.
functions_in <- function(formula) {
  names <- setdiff(all.names(formula), c(all.vars(formula), ls(baseenv()), "offset"))
  Filter(Negate(is.null), lapply(setNames(nm = names), get0, environment(formula), "function"))
}

right_side <- function(formula, data) {
  right <- formula
  if (length(right) == 3) right[[2]] <- NULL
  if ("." %in% all.vars(right)) {
    left <- if (length(formula) == 3) all.vars(formula[[2]])
    others <- setdiff(names(data), left)
    if (length(others) == 0) fail("the formula's dot stands for data, which holds no covariate")
    right <- update(reformulate(sprintf("`%s`", others)), right)
  }
  if ("marks" %in% all.vars(right)) fail("a trend cannot depend on marks: fit each of split(X)")
  right <- expand.polynom(right)
  environment(right) <- environment(formula)
  right
}

# The covariates at places(pattern), for every pattern in turn.
table_at <- function(design, patterns, places) {
  do.call(rbind, Map(function(pattern, set) {
    covariate_table(design$sets[[set]], places(pattern), design$covfunargs)
  }, patterns, design$set_of))
}

sample_table <- function(design, patterns) {
  size <- max(sample_size / length(patterns), 256)
  rbind(design[["rare"]], table_at(design, patterns, function(pattern) {
    cbind(pack_points(pattern), places_within(domain(pattern), size))
  }))
}

# Such a level's coefficient runs off to minus infinity, and its standard error faster.
warn_of_empty_levels <- function(design, patterns) {
  classes <- attr(design$terms, "dataClasses")
  has_levels <- classes %in% c("factor", "ordered", "logical", "character")
  if (!any(has_levels) || sum(counts_of(patterns)) == 0) {
    return()
  }
  levels_in <- function(table) {
    lapply(frame_of(design, table)[has_levels], function(column) as.character(na.omit(column)))
  }
  everywhere <- levels_in(sample_table(design, patterns))
  at_points <- levels_in(table_at(design, patterns, pack_points))
  for (name in names(everywhere)) {
    empty <- setdiff(everywhere[[name]], at_points[[name]])
    if (length(empty) > 0) {
      warn(
        "no point lies where %s is %s, so its standard errors and tests mean nothing: %s",
        name, quoted(empty), "merge levels, or leave that ground out with subset ="
      )
    }
  }
}

# Such points were rounded to the pixels' own grid, which blurs the image's effect.
warn_of_borders <- function(design, patterns) {
  for (name in names(Filter(is.im, first_set(design)))) {
    on_border <- unlist(Map(function(pattern, set) {
      if (is.im(set[[name]])) is_on_border(set[[name]], pack_points(pattern))
    }, patterns, design$sets[design$set_of]))
    if (sum(on_border) > most_on_borders * length(on_border)) {
      warn(
        "%d of %d points lie on borders between pixels of %s, and take the upper or right one: %s",
        sum(on_border), length(on_border), name, "its effect is blurred, and may differ from ppm's"
      )
    }
  }
}

# ppm finds a basis such as poly() on its quadrature points, and so the same is done here.
fix_bases <- function(design, patterns, settings) {
  sample <- sample_table(design, patterns)
  terms <- freeze_terms(design$terms, sample)
  is_adaptive <- !identical(attr(terms, "predvars"), attr(terms, "variables"))
  if (is_adaptive && length(patterns) == 1 && is.ppp(patterns[[1]])) {
    points <- pack_points(union.quad(quadrature_of(patterns[[1]], settings)))
    terms <- freeze_terms(terms, covariate_table(design$sets[[1]], points, design$covfunargs))
  }
  design$terms <- terms
  design$rare <- rare_places(design, patterns, frame_of(design, sample))
  frame <- frame_of(design, rbind(design[["rare"]], sample))
  frame[] <- lapply(frame, without_unused_levels)
  design$terms <- attr(frame, "terms")
  design$levels <- .getXlevels(design$terms, frame)
  design$contrasts <- attr(model.matrix(design$terms, frame), "contrasts")
  design
}

unused_levels <- function(column) setdiff(levels(column), column)

# Rows of covariates for the levels that a sample's frame lacks, and that a finer search finds in
# the windows.
rare_places <- function(design, patterns, frame) {
  unused <- Filter(length, lapply(frame, unused_levels))
  if (length(unused) == 0) {
    return(NULL)
  }
  variables <- all.vars(design$terms)
  do.call(rbind, Map(function(set, own) {
    windows <- windows_of(own)
    centres <- cell_centres(grid_for(variables, set, windows))
    inside <- Reduce(`|`, lapply(windows, is_within, points = centres))
    if (!any(inside)) {
      return(NULL)
    }
    table <- covariate_table(set, centres[, inside, drop = FALSE], design$covfunargs)
    first <- unlist(Map(match, unused, frame_of(design, table)[names(unused)]))
    table[unique(first[!is.na(first)]), , drop = FALSE]
  }, design$sets, split(patterns, design$set_of)))
}

# As in ppm. An unused first level would make the last one the reference. A factor needs two levels,
# so beside a lone one the others stay, with NA for their coefficients.
without_unused_levels <- function(column) {
  unused <- unused_levels(column)
  if (length(unused) == 0) {
    return(column)
  }
  used <- setdiff(levels(column), unused)
  factor(column, c(used, if (length(used) < 2) unused))
}

quadrature_of <- function(pattern, settings) {
  do.call(quadscheme, c(list(pattern), settings[intersect(c("nd", "eps"), names(settings))]))
}

# The covariates of the first pattern.
first_set <- function(design) design$sets[[design$set_of[1]]]

frame_of <- function(design, table) {
  suppressWarnings(model.frame(design$terms, table, na.action = na.pass))
}

columns_at <- function(design, set, points, strict = FALSE) {
  design_columns(design, covariate_table(set, points, design$covfunargs, strict))
}

# The model matrix, and then the offsets.
design_columns <- function(design, table) {
  frame <- frame_of(design, table)
  for (name in names(design$levels)) frame[[name]] <- factor(frame[[name]], design$levels[[name]])
  columns <- model.matrix(design$terms, frame, contrasts.arg = design$contrasts)
  offsets <- as.matrix(frame[attr(design$terms, "offset")])
  columns <- structure(cbind(columns, offsets), assign = attr(columns, "assign"))
  replace(columns, !is.finite(columns), NA)
}

# A fit's design. One that was given no formula has that of its polynomial.
design_of <- function(fit, need, facts = describe(fit)) {
  if (!is.null(fit[["design"]]) && facts$model != "rkhs") {
    return(fit$design)
  }
  reason <- lacks_formula(facts)
  if (!is.null(reason)) fail("%s has no meaning here, since %s", need, reason)
  window <- unpack_window(facts$window)
  empty <- unpack_pattern(matrix(0, dimension_of(window), 0), window)
  new_design(polynomial_formula(facts$trend, dimension_of(window)), NULL, list(empty))
}

lacks_formula <- function(facts) {
  free <- "See predict() and summary(), or fit with a formula."
  if (facts$model == "rkhs") {
    paste("the intensity of the rkhs model is free.", free)
  } else if (facts$trend == "smooth") {
    paste("the trend is a smooth surface.", free)
  } else if (facts$trend == "covariates") {
    "a model file does not keep its formula"
  } else if (facts$trend == "none" && bends(facts)) {
    paste("the intensity follows a", facts$geometry, "geometry.", free)
  }
}

has_design <- function(fit, facts) {
  facts$model != "rkhs" && (!is.null(fit[["design"]]) || is.null(lacks_formula(facts)))
}
