lib_sources += files(
  'determinant.c',
  'mass.c',
  'nodes.c',
  'nystrom.c',
  'nystrom_nodes.c',
  'skeleton.c',
  'split.c',
)
