lib_sources += files(
  'compress.c',
  'cubature.c',
  'gauss.c',
  'polygon_covariance.c',
  'quadrature.c',
  'set_covariance.c',
  'shell.c',
  'sparse_covariance.c',
)
