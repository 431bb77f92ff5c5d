# The R package, against an installed library.
suppressPackageStartupMessages(library(spatstat.geom))
library(cdpp)

near <- function(a, b, tolerance = 1e-9) isTRUE(all.equal(a, b, tolerance = tolerance))
message_of <- function(call) tryCatch(call, condition = conditionMessage)

set.seed(1)
holed <- owin(poly = list(
  list(x = c(0, 8, 8, 0), y = c(0, 0, 6, 6)), list(x = c(2, 2, 4), y = c(2, 4, 2))
))
sites <- expand.grid(x = 0:7, y = 0:5) + runif(96, 0.15, 0.85)
X <- ppp(sites$x, sites$y, c(0, 8), c(0, 6))[holed]
n <- npoints(X)

poisson <- cdpp(list(X, X[integer()]), model = "poisson")
stopifnot(near(as.numeric(logLik(poisson)), n * log(n / 2 / 46) - n))

fit <- suppressWarnings(cdpp(X))
image <- predict(fit, dimyx = 200)
one <- simulate(fit, seed = 2)
stopifnot(
  grepl("stationary", capture.output(print(fit))[1]),
  is.im(image), is.na(lookup.im(image, 2.5, 2.5, naok = TRUE)), near(integral(image), n, 0.01),
  is.ppp(one), all(inside.owin(one, w = holed)),
  near(mean(sapply(simulate(fit, 30), npoints)), n, 0.05),
  logLik(fit) > logLik(cdpp(X, model = "poisson")) + 5
)

left <- X[X$x < 4 | seq_len(n) %% 4 == 0]
sloped <- predict(cdpp(left, model = "poisson", trend = "linear"))
stopifnot(lookup.im(sloped, 1, 5) > 2 * lookup.im(sloped, 7, 5))

path <- tempfile()
saveRDS(fit, path)
stopifnot(
  identical(logLik(readRDS(path)), logLik(fit)),
  identical(simulate(readRDS(path), seed = 2), one),
  grepl("repeats point", message_of(cdpp(X[c(1, 1:n)]))),
  grepl("above zero", message_of(cdpp(X, sigma = -1))),
  grepl("uncalibrated", message_of(cdpp(X, sigma = 1, lambda = 1)))
)

system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
stopifnot(
  tryCatch(length(simulate(fit, 1e6)) == 0, interrupt = function(condition) TRUE),
  identical(simulate(fit, seed = 2), one)
)
cat("The R package works.\n")
