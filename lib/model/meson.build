lib_sources += files(
  'report.c',
)

subdir('rkhs')
subdir('family')
subdir('stationary')
