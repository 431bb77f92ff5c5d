# Fits each pattern of a file by dppm, with the shape held, and prints a line for each: its alpha,
# or NA where the fit failed or passed the time limit.
#
#     Rscript families.R FILE SIDE FAMILY SHAPE
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
points <- read.csv(arguments[1])
side <- as.numeric(arguments[2])
shape <- as.numeric(arguments[4])
family <- switch(arguments[3], gauss = dppGauss, matern = dppMatern(nu = shape),
                 cauchy = dppCauchy(nu = shape), bessel = dppBessel(sigma = shape),
                 powerexp = dppPowerExp(nu = shape))

fit_alpha <- function(X) {
  setTimeLimit(cpu = 10, transient = TRUE)
  on.exit(setTimeLimit())
  suppressWarnings(dppm(X ~ 1, family))$fitted$fixedpar$alpha
}

for (one in split(points, points$pattern)) {
  X <- ppp(one$x, one$y, c(0, side), c(0, side))
  cat(tryCatch(fit_alpha(X), error = function(e) {
    message(conditionMessage(e))
    NA
  }), "\n")
  flush(stdout())
}
