# Checks of arguments, whose errors name the argument.

fail <- function(...) stop(sprintf(...), call. = FALSE)

warn <- function(...) warning(sprintf(...), call. = FALSE)

quoted <- function(words) paste0("\"", words, "\"", collapse = ", ")

`%or%` <- function(value, otherwise) if (is.null(value)) otherwise else value

# As match.arg, but an ambiguous abbreviation is the earliest choice that it fits. So a choice that
# is added at the end changes the meaning of no call.
choose_one <- function(value, choices, name) {
  if (is.null(value) || identical(value, choices[seq_along(value)])) {
    return(choices[1])
  }
  is_word <- is.character(value) && length(value) == 1 && !is.na(value) && nzchar(value)
  fitting <- if (is_word) c(choices[choices == value], choices[startsWith(choices, value)])
  if (length(fitting) == 0) fail("%s should be one of %s", name, quoted(choices))
  fitting[1]
}

# These two pass NULL through.
one_number <- function(value, name) {
  if (is.null(value)) {
    return(NULL)
  }
  if (!is.numeric(value) || length(value) != 1 || is.na(value)) fail("%s must be one number", name)
  as.double(value)
}

whole_number <- function(value, name, least = 0, most = .Machine$integer.max) {
  value <- one_number(value, name)
  if (!is.null(value) && (value != floor(value) || value < least || value > most)) {
    fail("%s is %g, and must be a whole number from %.0f to %.0f", name, value, least, most)
  }
  value
}

one_flag <- function(value, name) {
  flag <- if (is.atomic(value)) as.logical(value)
  if (length(flag) != 1 || is.na(flag)) fail("%s must be TRUE or FALSE", name)
  flag
}

confidence_level <- function(level) {
  if (!isTRUE(one_number(level, "level") > 0 && level < 1)) fail("level must lie between 0 and 1")
  level
}

# The options of a Monte Carlo test or band.
simulation_options <- function(nsim, seed) {
  list(
    simulations = whole_number(nsim, "nsim", 1),
    seed = whole_number(seed %or% random_seed(), "seed", 0, 2^53)
  )
}

random_seed <- function() floor(runif(1) * 2^32)

refuse_arguments <- function(caller, ...) {
  if (...length() > 0) {
    fail("%s does not take the argument %s", caller, quoted(names(list(...)) %or% "(unnamed)"))
  }
}

check_fit <- function(fit) {
  if (!inherits(fit, "cdpp")) fail("this needs a fit from cdpp(), and not a %s", class(fit)[1])
}

one_line <- function(expression) {
  text <- deparse(expression, width.cutoff = 60, nlines = 2)
  if (length(text) > 1) paste(text[1], "...") else text
}
