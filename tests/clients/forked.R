# A child of mclapply's kind loads the package first, after its parent used OpenMP through R itself.
if (Sys.info()[["sysname"]] != "Linux") quit()
invisible(.Internal(setMaxNumMathThreads(2L)))
invisible(.Internal(setNumMathThreads(2L)))
invisible(dist(diag(50)))

child <- parallel::mcparallel({
  options(cdpp.threads = 2)
  model <- cdpp::as.cdpp(spatstat.model::dppGauss(lambda = 9, alpha = 0.1, d = 2))
  length(simulate(model, 8))
})
drawn <- parallel::mccollect(child, wait = FALSE, timeout = 120)
if (is.null(drawn)) tools::pskill(child$pid, tools::SIGKILL)
stopifnot(identical(unname(drawn), list(8L)))
