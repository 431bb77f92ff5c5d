lib_sources += files(
  'conformal.c',
  'flow.c',
  'image.c',
  'map.c',
)
