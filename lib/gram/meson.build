lib_sources += files(
  'gram.c',
  'pivoting.c',
)
