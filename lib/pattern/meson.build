lib_sources += files(
  'close_pairs.c',
  'dataset.c',
  'groups.c',
  'labelling.c',
  'labels.c',
  'patterns.c',
  'plots.c',
  'rounding.c',
  'screen.c',
  'separation.c',
  'tiler.c',
  'unevenness.c',
)
