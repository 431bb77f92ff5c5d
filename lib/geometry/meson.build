lib_sources += files(
  'box.c',
  'clip.c',
  'dataset.c',
  'frame.c',
  'gauss.c',
  'neighbours.c',
  'overlap.c',
  'patterns.c',
  'quadrature.c',
  'saved.c',
  'screen.c',
  'window.c',
)
