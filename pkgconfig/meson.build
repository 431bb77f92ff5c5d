configure_file(
  input: 'cdpp.pc.in',
  output: 'cdpp.pc',
  configuration: {
    'prefix': get_option('prefix'),
    'libdir': '${prefix}' / get_option('libdir'),
    'includedir': '${prefix}' / get_option('includedir'),
    'version': meson.project_version(),
    'blas': blas_module,
    'openmp': openmp.found() ? '-fopenmp' : '',
  },
  install_dir: get_option('libdir') / 'pkgconfig',
)
