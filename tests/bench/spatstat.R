# Times spatstat on the benchmark's work, and prints lines of a name and a value.
#
#     Rscript spatstat.R dppm RUNS FILE | simulate RUNS INTENSITY | version
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)

time_runs <- function(work) {
  for (run in seq_len(as.integer(arguments[2])))
    cat("step_seconds", system.time(work())[["elapsed"]], "\n")
}

if (arguments[1] == "dppm") {
  points <- read.csv(arguments[3])
  X <- ppp(points$x, points$y, c(0, 1), c(0, 1))
  invisible(dppm(X ~ 1, dppGauss)) # the first call loads code
  time_runs(function() dppm(X ~ 1, dppGauss))
} else if (arguments[1] == "simulate") {
  set.seed(1)
  intensity <- as.numeric(arguments[3])
  invisible(simulate(dppGauss(lambda = 4, alpha = 0.25, d = 2)))
  model <- dppGauss(lambda = intensity, alpha = 0.5 / sqrt(intensity), d = 2)
  time_runs(function() simulate(model))
} else {
  cat("version", format(packageVersion("spatstat")), "\n")
}
