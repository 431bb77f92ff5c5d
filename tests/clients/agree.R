# R, Python and the program give the same numbers and the same words for the same data, and open
# each other's models. r.sh runs this.
suppressPackageStartupMessages(library(cdpp))
program <- Sys.getenv("CDPP_PROGRAM")
here <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
setwd(tempdir())

run <- function(...) {
  output <- system2(program, shQuote(c(..., "--quiet")), stdout = TRUE)
  stopifnot(is.null(attr(output, "status")))
  output
}
json <- function(...) jsonlite::fromJSON(run(..., "--json"))
same <- function(ours, theirs) {
  verdict <- all.equal(as.numeric(unlist(ours)), as.numeric(unlist(theirs)), tolerance = 1e-6)
  if (!isTRUE(verdict)) stop(deparse(substitute(ours)), ": ", verdict)
}
write_exactly <- function(table, path) {
  write.csv(format(table, digits = 17), path, row.names = FALSE, quote = FALSE)
}

set.seed(1)
hill <- as.im(function(x, y) -3 * (x - 0.3)^2 - y, square(1), dimyx = c(12, 16))
truth <- as.cdpp(dppBessel(lambda = 250, alpha = 0.03, sigma = 1))
ring <- list(x = c(0, 1, 1, 0.5, 0), y = c(0, 0, 0.7, 1, 0.9))
X <- rthin(simulate(truth), exp(hill))[owin(poly = ring)]
write_exactly(coords(X), "points.csv")
write_exactly(as.data.frame(ring), "ring.csv")
write_exactly(as.data.frame(hill), "hill.csv")
window <- sprintf("POLYGON((%s, 0 0))", paste(ring$x, ring$y, collapse = ", "))
writeLines(window, "window.wkt")
columns <- c("value", "se", "lower", "upper")

cases <- list(
  list(cdpp(X)),
  list(cdpp(X ~ hill), "--covariate", "hill=hill.csv"),
  list(cdpp(X ~ offset(hill), dppGauss), "--model", "gauss", "--offset", "hill=hill.csv"),
  list(cdpp(X, dppMatern(lambda = 100, nu = 3)), "--model=matern", "--intensity=100", "--shape=3"),
  list(cdpp(X, sigma = 0.2, lambda = 0.01), "--sigma=0.2", "--lambda=0.01")
)
for (case in cases) {
  fit <- case[[1]]
  cat("cdpp fit", unlist(case[-1]), "\n")
  theirs <- json("fit", "points.csv", "--window=window.wkt", unlist(case[-1]), "-o", "theirs.cdpp")
  stopifnot(fit$model == theirs$model, fit$trend == theirs$trend)
  same(cdpp_details(fit)$estimates[columns], theirs$estimates[columns])

  write_cdpp(fit, "ours.cdpp")
  same(logLik(fit), json("score", "ours.cdpp", "points.csv")$log_likelihood)
  same(logLik(read_cdpp("theirs.cdpp"), X), logLik(fit))
  at_points <- read.csv(text = run("eval", "theirs.cdpp", "--what=intensity", "--at=points.csv"))
  same(fitted(fit, dataonly = TRUE), at_points[[3]])
}

fit <- cases[[1]][[1]]
write_cdpp(fit, "ours.cdpp")
ours <- summary(fit)
theirs <- json("summary", "ours.cdpp", "points.csv")
same(ours$estimates[columns], head(theirs$estimates[columns], nrow(ours$estimates)))
same(ours$p.value, theirs$p_value)
theirs <- json("check", "ours.cdpp", "points.csv", "--simulations=39")
same(cdpp_check(fit, nsim = 39)$p.value, theirs$p_value)

# Each test with enough simulations, and with too few. agree.py makes the same list.
plots <- c(simulate(truth, 4, seed = 1), rpoispp(250, nsim = 4))
plots <- lapply(plots, function(one) one[Window(X)])
groups <- rep(c("old", "young"), each = 4)
rows <- Map(function(one, i) data.frame(pattern = i, stand = groups[i], coords(one)), plots, 1:8)
write_exactly(do.call(rbind, rows), "plots.csv")
write_exactly(coords(plots[[1]]), "regular.csv")
flat <- cdpp(plots[[1]], "poisson")
write_cdpp(flat, "flat.cdpp")
in_r <- function(nsim) {
  list(
    summary(flat, nsim = nsim), cdpp_check(fit, what = "L", nsim = nsim),
    cdpp_check(flat, what = "L", nsim = nsim),
    suppressWarnings(cdpp_compare(plots, groups, model = "poisson", nsim = nsim))
  )
}
in_program <- function(nsim) {
  test <- function(...) json(..., paste0("--simulations=", nsim))
  list(
    test("summary", "flat.cdpp", "regular.csv"),
    test("check", "ours.cdpp", "points.csv", "--summary=l"),
    test("check", "flat.cdpp", "regular.csv", "--summary=l"),
    test("compare", "plots.csv", "--window=window.wkt", "--group-column=stand", "--model=poisson")
  )
}
words <- function(result) {
  c(result$verdict, result$conclusion, result$conclusions$code, result$conclusions$text)
}
results <- c(in_r(99), in_r(9))
said <- lapply(results, words)
stopifnot(
  identical(said, lapply(c(in_program(99), in_program(9)), words)),
  identical(vapply(said, head, "", 1), c(
    "repulsion_left_out", "not_rejected", "rejected", "groups_differ", rep("too_few_simulations", 4)
  ))
)
for (result in results) {
  printed <- gsub(" +", " ", paste(capture.output(print(result)), collapse = " "))
  stopifnot(grepl(result$conclusion, printed, fixed = TRUE))
}

lattice <- rjitter(rsyst(nx = 8), 0.01)
write_exactly(coords(lattice), "lattice.csv")
regular <- suppressWarnings(cdpp(lattice, "stationary"))
write_cdpp(regular, "lattice.cdpp")
limit <- summary(regular, nsim = 19)
theirs <- json("summary", "lattice.cdpp", "lattice.csv", "--simulations=19")
stopifnot(
  identical(words(limit), words(theirs)), "censored" %in% limit$conclusions$code,
  identical(limit$censored, theirs$estimates$name[theirs$estimates$censored]),
  limit$estimates["strength", "upper"] == 1
)

# A chain carries any difference in rounding far, so each fits for itself only to the precision of
# a fit, and one model's scores agree within their errors. Its curves and words agree exactly.
discs <- rSSI(0.1, 40, square(1))
write_exactly(coords(discs), "discs.csv")
gibbs <- cdpp(discs, "any", seed = 7)
write_cdpp(gibbs, "gibbs.cdpp")
score <- logLik(gibbs, seed = 7)
same_gibbs <- function(model, core, value, se, potential, text) {
  own <- cdpp_details(gibbs)
  stopifnot(
    model == "gibbs", findInterval(core, unlist(own$estimates["core", c("lower", "upper")])) == 1,
    abs(value - c(score)) < 5 * sqrt(se^2 + attr(score, "se")^2),
    identical(text, own$conclusions$text)
  )
  same(cdpp_evaluate(gibbs, "potential", c(0, 0.05, 0.1)), potential)
  cat("Gibbs: core", core - own$estimates["core", "value"], "and score", value - c(score), "off\n")
}
refit <- json("fit", "discs.csv", "--window=0,1,0,1", "--model=any", "--seed=7")
theirs <- json("score", "gibbs.cdpp", "discs.csv", "--seed=7")
same_gibbs(
  refit$model, refit$estimates$value[refit$estimates$name == "core"], theirs$mean, theirs$se,
  read.csv(text = run("eval", "gibbs.cdpp", "--what=potential", "--grid=3", "--reach=0.1"))[[2]],
  json("info", "gibbs.cdpp")$conclusions$text
)

script <- shQuote(file.path(here, "agree.py"))
theirs <- jsonlite::fromJSON(system2(Sys.getenv("CDPP_PYTHON"), script, stdout = TRUE))
same(ours$estimates["strength", "value"], theirs$strength)
same(ours$p.value, theirs$p_value)
same(logLik(fit), theirs$score)
do.call(same_gibbs, theirs$gibbs)
stopifnot(identical(said, theirs$words), identical(limit$censored, theirs$censored))
same(logLik(fit), logLik(read_cdpp("python.cdpp"), X))
cat("R, Python and the program agree.\n")
