lib_sources += files(
  'factor.c',
  'matrix.c',
  'product.c',
  'runtime.c',
)
