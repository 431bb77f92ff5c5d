lib_sources += files(
  'cells.c',
  'compress.c',
  'cubature.c',
  'gauss.c',
  'mosaic.c',
  'polygon_covariance.c',
  'quadrature.c',
  'set_covariance.c',
  'shell.c',
  'sparse_covariance.c',
)
