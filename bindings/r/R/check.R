# The test of fit.

cdpp_check <- function(fit, X = NULL, what = "combined", nsim = NULL, seed = 1) {
  check_fit(fit)
  what <- choose_one(what, c("combined", enums$summary), "what")
  found <- ask(
    fit, "check",
    patterns = patterns_or(X, fit, "cdpp_check"),
    summary = if (what != "combined") enum_value(what, "summary"),
    options = simulation_options(nsim, seed)
  )
  structure(class = c("cdpp_check", "htest"), c(conclusions_of(found), list(
    method = paste("Global rank envelope test of a", process_name(fit)),
    data.name = one_line(if (is.null(X)) response_name(fit) else substitute(X)),
    parameter = c(nsim = found$nsim), p.value = found$p.value, parts = as.data.frame(found$parts),
    envelope = as_curves(found$curves, if (what == "combined") "L" else what, "obs", fit),
    fraction_used = found$fraction_used, tiled = found$tiled, is_conservative = is.null(X)
  )))
}

print.cdpp_check <- function(x, ...) {
  NextMethod()
  print(setNames(x$parts$p.value, x$parts$name), digits = 3)
  cat("\n")
  say_conclusion(x)
  invisible(x)
}

plot.cdpp_check <- function(x, ..., main = sprintf("95%% global envelope; p = %.3g", x$p.value)) {
  plot_curves(x$envelope, ..., main = main)
  invisible(NULL)
}
