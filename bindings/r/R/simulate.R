# Simulation, and spatstat's envelopes from it.

simulate.cdpp <- function(object, nsim = 1, seed = NULL, window = NULL, ..., W = NULL, given = NULL,
                          exact = FALSE, drop = TRUE) {
  nsim <- whole_number(floor(one_number(nsim, "nsim")), "nsim")
  unsupported <- intersect(names(list(...)), c("n.cond", "w.cond", "covariates", "new.coef"))
  if (length(unsupported) > 0) fail("simulate does not take %s", quoted(unsupported))
  if (!is.null(window) && !is.null(W)) fail("window and W are the same argument: give one")
  window <- as_window(W %or% window %or% window_of(object))
  check_units(list(window, window_of(object)))
  if (is.vanilla(unitname(window))) unitname(window) <- unitname(object)

  stream <- with_seed(seed, random_seed())
  drawn <- if (nsim > 0) {
    ask(
      object, "draw",
      window = window, given = given, count = nsim, seed = stream$value,
      options = list(exact_draws = one_flag(exact, "exact"))
    )
  }
  if (nsim > 0 && is_gibbs(object)) {
    message("A Gibbs model is drawn by a Markov chain, so the draw is not exact.")
  }
  for (text in drawn[["warning"]]) warn("%s", text)
  if (nsim > 0) warn_of_ceiling(object, window)
  patterns <- lapply(drawn$points, function(one) unpack_pattern(one - shift_of(object), window))
  names(patterns) <- sprintf("Simulation %d", seq_len(nsim))
  result <- if (nsim == 1 && drop) patterns[[1]] else as.solist(patterns, demote = TRUE)
  structure(result, seed = stream$state)
}

# The fraction of a formula's expected count that draws may lack without a warning. It is above the
# error of a tabulated trend.
most_withheld <- 0.01

# Beyond the fitted windows a formula may ask for more points than such a DPP can hold.
warn_of_ceiling <- function(fit, window) {
  is_extrapolated <- (fit[["design"]]$kind %or% "none") != "none" &&
    !is_tabulated(box_of(window), box_around(windows_of(fit$patterns)))
  if (!is_extrapolated || is.poisson(fit) || is_replicate(fit) || !is_log_linear(fit)) {
    return()
  }
  places <- places_within(window, sample_size)
  asked <- exp(log_intensity(fit, places, list(), "simulate", with_se = FALSE)$value)
  withheld <- 1 - sum(intensity_at(fit, places)) / sum(asked)
  if (isTRUE(withheld > most_withheld)) {
    warn(
      "%s as dense as the trend becomes there: draws have %.0f%% %s",
      if (is_gibbs(fit)) "the model was never" else "no DPP with this repulsion is",
      100 * withheld, "fewer points than the formula expects"
    )
  }
}

# As stats::simulate asks: a seed leaves the user's stream as it was, even if there was none, and
# the state is what would give the value again.
with_seed <- function(seed, value) {
  saved <- globalenv()[[".Random.seed"]]
  if (is.null(seed)) {
    if (is.null(saved)) runif(1)
    return(list(state = globalenv()[[".Random.seed"]], value = value))
  }
  set.seed(seed)
  on.exit(if (is.null(saved)) {
    rm(".Random.seed", envir = globalenv())
  } else {
    assign(".Random.seed", saved, envir = globalenv())
  })
  list(state = structure(seed, kind = as.list(RNGkind())), value = value)
}

# Patterns are drawn so many at a time, since a sampler's set-up can cost as much as that.
draws_at_once <- 20

envelope.cdpp <- function(Y, fun = NULL, nsim = 99, ..., simulate = NULL, Yname = NULL) {
  Yname <- Yname %or% one_line(substitute(Y))
  for_each_replicate(Y, "envelope", function(fit) {
    X <- fit$patterns[[1]]
    if (!is.ppp(X) && !is.pp3(X)) fail("envelope needs a ppp or a pp3: see cdpp_check()")
    waiting <- list()
    draw <- function(...) {
      if (length(waiting) == 0) {
        waiting <<- suppressMessages(simulate.cdpp(fit, min(nsim, draws_at_once), drop = FALSE))
      }
      on.exit(waiting[[1]] <<- NULL)
      waiting[[1]]
    }
    fun <- fun %or% if (is.ppp(X)) Kest else K3est
    result <- envelope(X, fun, nsim = nsim, ..., simulate = simulate %or% draw, Yname = Yname)
    # Without this it would say that the patterns came from a user's function.
    if (is.null(simulate)) attr(result, "einfo")$simtype <- NULL
    result
  })
}
