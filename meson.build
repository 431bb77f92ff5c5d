project(
  'cdpp',
  'c',
  version: '1.2.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3', 'default_library=both'],
)

cc = meson.get_compiler('c')

add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    # Nothing reads errno after a maths call, and setting it keeps sqrt out of vector code.
    '-fno-math-errno',
  ),
  language: 'c',
)

public_includes = include_directories('include')

subdir('lib')
# A wheel holds the package with its own copy of the library, and nothing else.
if get_option('python')
  subdir('bindings/python')
  subdir_done()
endif

install_subdir('include/cdpp', install_dir: get_option('includedir'))
subdir('pkgconfig')
if not meson.is_subproject()
  subdir('examples')
  have_program = false
  if import('fs').is_dir('cli')
    subdir('cli')
  endif
  subdir('tests')
endif
