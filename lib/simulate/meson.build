lib_sources += files(
  'replicator.c',
  'sampler.c',
)
