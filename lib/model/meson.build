lib_sources += files(
  'kinds.c',
  'model.c',
  'report.c',
)

subdir('replicates')
subdir('rkhs')
subdir('stationary')
