# Fits spatstat's models to one pattern in a rectangle, for rivals.py.
#
#     Rscript rivals.R TRAIN.csv X0,X1,Y0,Y1 TEST.csv X0,X1,Y0,Y1
#
# The test pattern's window must be a shifted copy of the first. It prints a line
# "FAMILY intensity alpha shape" for each family of dppm, and "strauss" with the
# log-likelihood of the test pattern.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
set.seed(1)

read_pattern <- function(path, box) {
  points <- read.csv(path)
  box <- as.numeric(strsplit(box, ",")[[1]])
  ppp(points$x, points$y, box[1:2], box[3:4])
}

# dppm's optimiser is sensitive to the units, so every rival works in those of the mean spacing.
train <- read_pattern(arguments[1], arguments[2])
spacing <- 1 / sqrt(intensity(train))
train <- rescale(train, spacing)
test <- rescale(read_pattern(arguments[3], arguments[4]), spacing)

# dppPowerExp is left out: on 21 points, its fit ran for minutes and exhausted the memory.
families <- list(gauss = dppGauss, matern = dppMatern, cauchy = dppCauchy, bessel = dppBessel)
for (name in names(families)) {
  fit <- suppressWarnings(dppm(train ~ 1, families[[name]]))
  found <- fit$fitted$fixedpar
  cat(name, sprintf("%.17g", c(found$lambda / spacing^2, found$alpha * spacing,
                               c(found$nu, found$sigma, 0)[1])), "\n")
}

# The Strauss density is beta^n gamma^s / Z, where s counts the pairs closer than r. The range is
# profiled, and gamma is ppm's, by pseudolikelihood. The default border correction would leave out
# most of a small pattern.
profile <- profilepl(data.frame(r = seq(0.1, 1.2, by = 0.05)), Strauss, train ~ 1,
                     correction = "translate", verbose = FALSE)
r <- profile$param$r[profile$iopt]
log_gamma <- min(max(coef(profile$fit)[["Interaction"]], log(1e-3)), 0)

close_pairs <- function(X) sum(dist(cbind(X$x, X$y)) < r)

# The means of n and s, over a Metropolis-Hastings chain in the window itself.
moments <- function(log_beta, log_gamma) {
  model <- rmhmodel(cif = "strauss",
                    par = list(beta = exp(log_beta), gamma = exp(log_gamma), r = r),
                    w = Window(train))
  chain <- rmh(model, start = list(n.start = npoints(train)), verbose = FALSE,
               control = list(nrep = 1e5, nburn = 1e4, nsave = 1000, p = 0.2, expand = 1,
                              periodic = FALSE))
  states <- attr(chain, "saved")
  c(n = mean(sapply(states, npoints)), s = mean(sapply(states, close_pairs)))
}

# beta is then set so that the model expects the points that it saw, as the other models do.
log_beta <- uniroot(function(b) moments(b, log_gamma)[["n"]] - npoints(train), c(-1, 3),
                    extendInt = "upX", tol = 0.02)$root

# Path sampling from the Poisson process of unit rate, whose log Z is the area: along
# t (log beta, log gamma), d log Z / dt = log beta E n + log gamma E s. Simpson's rule sums it.
steps <- 8
slopes <- sapply(0:steps / steps, function(t) {
  sum(c(log_beta, log_gamma) * moments(t * log_beta, t * log_gamma))
})
simpson <- c(1, rep(c(4, 2), length.out = steps - 1), 1) / 3 / steps
log_z <- area(Window(train)) + sum(simpson * slopes)

cat("strauss",
    npoints(test) * (log_beta - 2 * log(spacing)) + close_pairs(test) * log_gamma - log_z,
    "\n")
