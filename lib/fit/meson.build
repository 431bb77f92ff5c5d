lib_sources += files(
  'conditional.c',
  'correlation.c',
  'describe.c',
  'file.c',
  'fingerprint.c',
  'format.c',
  'ignored.c',
  'likelihood.c',
)
