lib_sources += files(
  'descent.c',
  'directions.c',
  'factored.c',
  'objective.c',
  'picard.c',
  'preconditioner.c',
  'solution.c',
)
