lib_sources += files(
  'assembly.c',
  'budget.c',
  'halves.c',
  'replicator.c',
  'sampler.c',
)
