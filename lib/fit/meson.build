lib_sources += files(
  'correlation.c',
  'describe.c',
  'file.c',
  'format.c',
  'likelihood.c',
)
