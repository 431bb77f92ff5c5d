# The kernels, the spectrum, the potential, the map, and the paper's figures.

cdpp_evaluate <- function(fit, what, x = NULL, y = NULL, ..., gamma = 1, quadrature = NULL,
                          nodes = NULL, weights = NULL, seed = 1, epsilon = 0.1, delta = 0.05) {
  check_fit(fit)
  refuse_arguments("cdpp_evaluate", ...)
  what <- choose_one(what, c(
    "intensity", enums$pair_function, "spectrum", "map", "eigenvalues", "count",
    "log_determinant", "bounds", "potential"
  ), "what")
  d <- dimension_of(window_of(fit))
  find <- function(operation, ...) {
    options <- c(node_options(quadrature, nodes, weights, d), simulation_options(NULL, seed))
    ask(fit, operation, ..., gamma = one_number(gamma, "gamma"), options = options)
  }
  switch(what,
    intensity = find("intensity", x = pack_places(x, d, "x"))$values,
    spectrum = find("spectrum", frequencies = as.vector(pack_places(x, 1, "x")))$values,
    potential = find("potential", r = as.vector(pack_places(x, 1, "x")))$values,
    map = unpack_map(find("map", x = pack_places(x, d, "x")), d),
    eigenvalues = find("eigenvalues")$values,
    count = unlist(find("count")),
    log_determinant = find("determinant")$values,
    bounds = unlist(find(
      "bounds",
      nodes = whole_number(nodes, "nodes", 1) %or% fail("the bounds need a number of nodes"),
      epsilon = one_number(epsilon, "epsilon"), delta = one_number(delta, "delta")
    )),
    {
      first <- pack_places(x, d, "x")
      second <- pack_places(y %or% x, d, "y")
      if (ncol(second) == 1) second <- second[, rep(1, ncol(first)), drop = FALSE]
      find("pairs", what = enum_value(what, "pair_function"), x = first, y = second)$values
    }
  )
}

unpack_map <- function(found, d) {
  list(
    images = matrix(found$images, ncol = d, byrow = TRUE, dimnames = list(NULL, axis_names(d))),
    derivatives = aperm(array(found$derivatives, c(d, d, length(found$images) / d)), c(2, 1, 3))
  )
}
