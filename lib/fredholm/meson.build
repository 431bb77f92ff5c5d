lib_sources += files(
  'determinant.c',
  'nodes.c',
)
