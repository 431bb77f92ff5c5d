lib_sources += files(
  'chain.c',
  'density.c',
  'fluid.c',
  'learn.c',
  'newton.c',
  'normaliser.c',
  'potential.c',
  'rivals.c',
  'torus.c',
)
