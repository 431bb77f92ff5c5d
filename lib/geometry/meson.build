lib_sources += files(
  'window.c',
)
