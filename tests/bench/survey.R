# Exports the planar and three-dimensional patterns of spatstat.data, for survey.py.
#
#     Rscript survey.R FOLDER
#
# Each set becomes a folder of 1.csv and 1.window, 2.csv and so on. FOLDER/sets.csv lists them, and
# is written last. A set is named `ants` when whole, `ants.Messor` by type, `waterstriders.all` as
# replicates, and `waterstriders.1` for one of those.
suppressMessages(library(spatstat))
folder <- commandArgs(trailingOnly = TRUE)[1]

# Replicates are much alike, so only the first few are also fitted alone.
replicates_alone <- 3

is_pattern <- function(x) is.ppp(x) || inherits(x, "pp3")
digits <- function(x) sprintf("%.17g", x)

# A box as its bounds. A polygon, or the outline of a mask's pixels, as a table of vertices.
window_lines <- function(X) {
  W <- domain(X)
  if (!is.ppp(X) || is.rectangle(W))
    return(paste(digits(c(W$xrange, W$yrange, W$zrange)), collapse = ","))
  rings <- as.polygonal(W)$bdry
  c("ring,x,y", unlist(lapply(seq_along(rings), function(i) {
    paste(i, digits(rings[[i]]$x), digits(rings[[i]]$y), sep = ",")
  })))
}

write_set <- function(name, patterns) {
  name <- gsub("[^A-Za-z0-9.]+", "-", name)
  points <- sum(sapply(patterns, npoints))
  if (points == 0) return(NULL)
  dir.create(file.path(folder, name), recursive = TRUE, showWarnings = FALSE)
  for (i in seq_along(patterns)) {
    path <- file.path(folder, name, i)
    write.csv(lapply(coords(patterns[[i]]), digits), paste0(path, ".csv"), row.names = FALSE,
              quote = FALSE)
    writeLines(window_lines(patterns[[i]]), paste0(path, ".window"))
  }
  data.frame(name = name, patterns = length(patterns), points = points)
}

# The type is the mark, or the first column of marks, that is a factor.
by_type <- function(name, X) {
  types <- if (is.ppp(X)) Find(is.factor, as.data.frame(marks(X)))
  lapply(levels(types), function(type) {
    write_set(paste(name, type, sep = "."), list(X[which(types == type)]))
  })
}

as_replicates <- function(name, patterns) {
  alone <- function(i) write_set(paste(name, i, sep = "."), patterns[i])
  c(list(write_set(paste0(name, ".all"), patterns)),
    lapply(head(seq_along(patterns), replicates_alone), alone))
}

# Lists and hyperframes are searched for patterns. Those on a network are left out, and so are the
# `.extra` objects, which mostly repeat a set.
export <- function(name, x) {
  if (is_pattern(x)) return(c(list(write_set(name, list(x))), by_type(name, x)))
  if (is.hyperframe(x)) x <- lapply(as.list(x), as.anylist)
  if (!inherits(x, c("list", "anylist")) || inherits(x, "linnet")) return(NULL)
  if (inherits(x, "anylist") && all(sapply(x, is_pattern))) return(as_replicates(name, x))
  do.call(c, lapply(names(x), function(part) export(paste(name, part, sep = "."), x[[part]])))
}

items <- sub(" .*", "", data(package = "spatstat.data")$results[, "Item"])
sets <- do.call(c, lapply(grep("[.]extra$", items, value = TRUE, invert = TRUE), function(name) {
  export(name, getExportedValue("spatstat.data", name))
}))
write.csv(do.call(rbind, sets), file.path(folder, "sets.csv"), row.names = FALSE)
