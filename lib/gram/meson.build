lib_sources += files(
  'gram.c',
  'overlap.c',
  'pivoting.c',
)
