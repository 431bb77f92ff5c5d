# lintr, on the files that are named.
linters <- lintr::linters_with_defaults(
  line_length_linter = lintr::line_length_linter(100),
  object_name_linter = NULL, # spatstat's generics and arguments have their own style
  object_length_linter = NULL,
  object_usage_linter = NULL, # R CMD check does this, and knows the package's namespace
  cyclocomp_linter = NULL # slow
)
found <- unlist(lapply(commandArgs(TRUE), lintr::lint, linters = linters), recursive = FALSE)
for (lint in found) print(lint)
quit(status = length(found) > 0)
