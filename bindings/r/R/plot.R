# Pictures of a fit.

plot.cdpp <- function(x, ..., what = NULL, main = NULL, pause = dev.interactive()) {
  has_image <- is.owin(window_of(x)) && !is.stationary(x)
  choices <- c("intensity", "statistic", "residuals", enums$summary, "potential")
  what <- what %or% c(if (has_image) "intensity", "statistic", if (is_gibbs(x)) "potential")
  what <- vapply(what, choose_one, "", choices, "what")
  if (pause && length(what) > prod(par("mfcol"))) {
    asked <- devAskNewPage(TRUE)
    on.exit(devAskNewPage(asked))
  }
  for (panel in what) {
    switch(panel,
      intensity = plot_image(x, predict(x), ..., main = main %or% "Fitted intensity"),
      residuals = plot_image(x, cdpp_residuals(x)$residual, ..., main = main %or% "Residuals"),
      plot_curves(cdpp_curve(x, if (panel == "statistic") "pcf" else panel), ..., main = main)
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

curve_titles <- c(
  K = "K function", L = "L function", g = "Pair correlation", G = "Nearest neighbour distances",
  phi = "Pair potential"
)

plot_curves <- function(curves, ..., main = NULL) {
  main <- main %or% curve_titles[[attr(curves, "fname")]]
  drawn <- fvnames(curves, ".")
  style <- list(
    col = c(obs = "black", fit = "red3", mmean = "red3", theo = "grey40", lo = 8, hi = 8)[drawn],
    lty = c(obs = 1, fit = 1, mmean = 2, theo = 3, lo = 1, hi = 1)[drawn],
    lwd = ifelse(drawn == "fit", 2, 1)
  )
  do.call(plot, c(list(quote(curves), main = main), modifyList(lapply(style, unname), list(...))))
}
