lib_sources += files(
  'arena.c',
  'check.c',
  'codec.c',
  'error.c',
  'job.c',
  'options.c',
  'random.c',
  'version.c',
)
