lib_sources += files(
  'lbfgs.c',
  'line_search.c',
  'nonnegative.c',
  'programme.c',
  'root.c',
  'sqp.c',
)
