lib_sources += files(
  'lattice.c',
  'projection.c',
  'ranks.c',
  'torus.c',
)
