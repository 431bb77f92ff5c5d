# A static link needs the Fortran runtime's libquadmath, which Debian's BLAS packages do not list. It
# has to come after their libraries, so those are written out, in place of Requires.private.
static_libraries = ['-llapacke', '-l' + blas_module]
pkg_config = find_program('pkg-config', required: false)
if pkg_config.found()
  query = run_command(pkg_config, '--static', '--libs', 'lapacke', blas_module, check: false)
  if query.returncode() == 0
    static_libraries = query.stdout().split()
  endif
endif
if cc.find_library('quadmath', required: false).found()
  static_libraries += '-lquadmath'
endif
if openmp.found()
  static_libraries += cc.get_id() == 'clang' ? '-lomp' : '-fopenmp'
endif
static_libraries += '-lm'

# With no shared library, every link is a static one.
only_static = get_option('default_library') == 'static'

folders = {
  'prefix': get_option('prefix'),
  'libdir': '${prefix}' / get_option('libdir'),
  'includedir': '${prefix}' / get_option('includedir'),
}
settings = configuration_data({
  'version': meson.project_version(),
  'libs': only_static ? ' '.join(static_libraries) : '',
  'private': only_static ? '' : ' '.join(static_libraries),
})
foreach name, folder : folders
  settings.set(name, folder.replace(' ', '\\ '))
endforeach

configure_file(
  input: 'cdpp.pc.in',
  output: 'cdpp.pc',
  configuration: settings,
  install_dir: get_option('libdir') / 'pkgconfig',
)

# The same for CMake. Meson's own module for this would need CMake to be installed.
major = meson.project_version().split('.')[0]
shared_file = host_machine.system() == 'darwin' ? f'libcdpp.@major@.dylib' : f'libcdpp.so.@major@'
foreach name : ['cdpp-config.cmake', 'cdpp-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: {
      'version': meson.project_version(),
      'pointer_size': cc.sizeof('void *'),
      'libdir': get_option('prefix') / get_option('libdir'),
      'includedir': get_option('prefix') / get_option('includedir'),
      'type': only_static ? 'STATIC' : 'SHARED',
      'file': only_static ? 'libcdpp.a' : shared_file,
      'static_libraries': ';'.join(static_libraries),
    },
    install_dir: get_option('libdir') / 'cmake' / 'cdpp',
    install_tag: 'devel',
  )
endforeach
