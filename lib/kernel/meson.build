lib_sources += files(
  'handle.c',
  'kernel.c',
  'radial.c',
)
