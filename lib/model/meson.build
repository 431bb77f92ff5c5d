lib_sources += files(
  'kinds.c',
  'model.c',
  'report.c',
)

subdir('gibbs')
subdir('replicates')
subdir('rkhs')
subdir('stationary')
