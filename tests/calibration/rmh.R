# Draws of a Gibbs model, fitted to the bundled mosaic, against spatstat's rmh with its potential.
#
#     Rscript tests/calibration/rmh.R examples/data/mosaic.csv
#
# Given the points around a window and the count in it, those in it have a law that the potential
# alone fixes. So each draw is frozen outside an inner square, and rmh moves the points inside, from
# uniform places. A draw and rmh's pattern then have the same law, with no activity to tune.
suppressPackageStartupMessages(library(cdpp))
cells <- read.csv(commandArgs(TRUE)[1])
fit <- cdpp(ppp(cells[[1]], cells[[2]], window = square(300)), "gibbs")
draws <- 120
moves <- 6e4 # about 2,000 for each point that is free

middles <- seq(0.05, 100, by = 0.1)
phi <- cdpp_evaluate(fit, "potential", middles)
steps <- seq_len(max(which(phi != 0)))
lookup <- list(beta = 1, r = middles[steps] + 0.05, h = exp(-phi[steps]))

inner <- square(120)
outer <- grow.rectangle(inner, max(lookup$r)) # holds all that acts on the free points
frame <- setminus.owin(outer, inner)

rmh_twin <- function(X) {
  start <- runifpoint(npoints(X[inner]), inner)
  Window(start) <- outer
  model <- rmhmodel(cif = "lookup", par = lookup, w = outer)
  control <- rmhcontrol(p = 1, nrep = moves, expand = 1, periodic = FALSE, x.cond = X[frame])
  rmh(model, list(x.start = start), control, verbose = FALSE)
}

# The free points' neighbours within some distances, and their mean distance to the nearest.
statistics <- function(X) {
  gaps <- pairdist(X)
  diag(gaps) <- Inf
  gaps <- gaps[inside.owin(X, w = inner), ]
  within <- c(12, 15, 18, 21, 25, 30, 40)
  counts <- vapply(within, function(r) sum(gaps < r) / nrow(gaps), 0)
  c(setNames(counts, paste("within", within)), nearest = mean(apply(gaps, 1, min)))
}

ours <- suppressMessages(simulate(fit, draws, seed = 1, window = outer))
set.seed(1)
theirs <- lapply(ours, rmh_twin)
stopifnot(identical(sapply(ours, npoints), sapply(theirs, npoints)))
ours <- sapply(ours, statistics)
theirs <- sapply(theirs, statistics)
error <- apply(ours - theirs, 1, sd) / sqrt(draws)
z <- rowMeans(ours - theirs) / error
print(cbind(cdpp = rowMeans(ours), rmh = rowMeans(theirs), error, z), digits = 4)

# By Bonferroni's rule, a right sampler fails once in a thousand.
stopifnot(abs(z) < qt(1 - 0.001 / 2 / length(z), draws - 1))
