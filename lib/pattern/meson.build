lib_sources += files(
  'close_pairs.c',
  'dataset.c',
  'groups.c',
  'patterns.c',
  'rounding.c',
  'screen.c',
  'separation.c',
  'tiler.c',
)
