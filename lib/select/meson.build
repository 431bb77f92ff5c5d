lib_sources += files(
  'auto.c',
  'clustering.c',
  'directions.c',
  'dispersion.c',
  'markers.c',
  'misfit.c',
  'rounding.c',
  'rules.c',
  'select.c',
  'selection.c',
  'trends.c',
  'validation.c',
)
