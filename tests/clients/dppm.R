# The examples on dppm's help page, with the one word changed. The fits are then summarised,
# simulated and plotted.
suppressPackageStartupMessages(library(cdpp))

path <- tempfile()
tools::Rd2ex(tools::Rd_db("spatstat.model")[["dppm.Rd"]], path, commentDonttest = FALSE)
fits <- list()
examples <- list2env(list(
  interactive = function() TRUE,
  dppm = function(...) {
    call <- sys.call()
    call[[1]] <- quote(cdpp)
    fits[[length(fits) + 1]] <<- suppressMessages(eval.parent(call))
  }
))
source(path, local = examples)
stopifnot(length(fits) >= 8)

pdf(NULL)
for (fit in fits) {
  stopifnot(inherits(fit, "cdpp"), is.finite(AIC(fit)), is.ppp(simulate(fit, seed = 1)))
  plot(fit)
}
stopifnot(grepl("strength", paste(capture.output(summary(fits[[1]])), collapse = "")))
cat(sprintf("dppm's %d examples run.\n", length(fits)))
