lib_sources += files(
  'auto.c',
  'contest.c',
  'misfit.c',
)
