# Pictures of a fit.

plot.cdpp <- function(x, ..., what = NULL, main = NULL, pause = dev.interactive()) {
  name <- one_line(substitute(x))
  has_image <- is.owin(window_of(x)) && !is.stationary(x)
  choices <- c("intensity", "statistic", "residuals", enums$summary, "potential")
  what <- what %or% c(if (has_image) "intensity", "statistic", if (is_gibbs(x)) "potential")
  what <- vapply(what, choose_one, "", choices, "what")
  if (pause && length(what) > prod(par("mfcol"))) {
    asked <- devAskNewPage(TRUE)
    on.exit(devAskNewPage(asked))
  }
  titles <- c(
    intensity = "intensity", statistic = "pair correlation", residuals = "smoothed residuals",
    K = "K function", L = "L function", pcf = "pair correlation", G = "nearest neighbour",
    potential = "pair potential"
  )
  for (panel in what) {
    title <- main %or% paste0(name, ": ", titles[[panel]])
    switch(panel,
      intensity = plot_image(x, predict(x), ..., main = title),
      residuals = plot_image(x, cdpp_residuals(x)$residual, ..., main = title),
      plot_curves(cdpp_curve(x, if (panel == "statistic") "pcf" else panel), ..., main = title)
    )
  }
  invisible(NULL)
}

# With the points, while they are few enough to leave the image visible.
most_plotted_points <- 2000

plot_image <- function(fit, image, ...) {
  plot(image, ...)
  patterns <- fit[["patterns"]]
  if (length(patterns) == 1 && npoints(patterns[[1]]) <= most_plotted_points) {
    points(patterns[[1]]$x, patterns[[1]]$y, pch = 21, bg = "white", cex = 0.6)
  }
}

plot_curves <- function(curves, ...) {
  drawn <- fvnames(curves, ".")
  style <- list(
    col = c(obs = "black", fit = "red3", mmean = "red3", theo = "grey40", lo = 8, hi = 8)[drawn],
    lty = c(obs = 1, fit = 1, mmean = 2, theo = 3, lo = 1, hi = 1)[drawn],
    lwd = ifelse(drawn == "fit", 2, 1)
  )
  do.call(plot, c(list(quote(curves)), modifyList(lapply(style, unname), list(...))))
}
