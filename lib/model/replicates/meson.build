lib_sources += files(
  'fit.c',
  'given.c',
  'model.c',
  'sampler.c',
  'saved.c',
  'score.c',
  'spread.c',
)
