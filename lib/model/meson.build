lib_sources += files(
  'clustering.c',
  'fit.c',
  'model.c',
  'report.c',
)

subdir('rkhs')
subdir('family')
subdir('stationary')
subdir('auto')
