lib_sources += files(
  'special.c',
  'spectrum.c',
)
