lib_sources += files(
  'fit.c',
  'given.c',
  'model.c',
  'peak.c',
  'sampler.c',
  'saved.c',
  'score.c',
  'spread.c',
)
