lib_sources += files(
  'estimates.c',
  'fit.c',
  'given.c',
  'model.c',
  'plots.c',
  'prospect.c',
  'sampler.c',
  'saved.c',
  'score.c',
)
