lib_sources += files(
  'estimates.c',
  'fit.c',
  'model.c',
  'sampler.c',
  'saved.c',
)
