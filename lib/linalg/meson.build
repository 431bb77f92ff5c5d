lib_sources += files(
  'factor.c',
  'matrix.c',
  'pencil.c',
  'product.c',
  'reflect.c',
  'root.c',
  'runtime.c',
  'small.c',
)
