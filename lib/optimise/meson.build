lib_sources += files(
  'lbfgs.c',
  'line_search.c',
  'programme.c',
  'root.c',
  'sqp.c',
)
