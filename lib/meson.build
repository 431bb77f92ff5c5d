# A folder uses only those before it.
lib_sources = []
foreach folder : [
  'support',
  'linalg',
  'optimise',
  'window',
  'quadrature',
  'pattern',
  'map',
  'kernel',
  'gram',
  'fredholm',
  'solver',
  'trend',
  'process',
  'sampler',
  'estimate',
  'profile',
  'gibbs',
  'model',
  'select',
  'words',
  'fit',
  'simulate',
  'infer',
]
  subdir(folder)
endforeach

# Without pkg-config, the compiler looks for them.
blas_module = get_option('blas') == 'openblas' ? 'openblas' : 'blas'
libm = cc.find_library('m')
openmp = dependency('openmp', required: get_option('openmp'))
lib_dependencies = [libm, openmp]
foreach module, header : {blas_module: 'cblas.h', 'lapacke': 'lapacke.h'}
  found = dependency(module, method: 'pkg-config', required: false)
  lib_dependencies += found.found() ? found : cc.find_library(module, has_headers: header)
endforeach
lib_includes = [public_includes, include_directories('.')]

version_script = meson.current_source_dir() / 'cdpp.map'
# Without the script, hidden visibility exports the same functions, unversioned. The probe defines
# none of them, which newer linkers refuse unless they are told otherwise.
versioning = ['-Wl,--version-script=' + version_script]
if not (
  cc.has_multi_link_arguments(versioning)
  or cc.has_multi_link_arguments(versioning, '-Wl,--undefined-version')
)
  versioning = []
endif

# A subproject follows its host, whose default is no optimisation at all.
optimised = (
  meson.is_subproject() and get_option('optimise') and get_option('optimization') in ['0', 'g']
)

libcdpp = library(
  'cdpp',
  lib_sources,
  include_directories: lib_includes,
  dependencies: lib_dependencies,
  c_args: blas_module == 'openblas' ? '-DDPP_OPENBLAS' : [],
  gnu_symbol_visibility: 'hidden',
  link_args: versioning,
  link_depends: version_script,
  override_options: optimised ? ['optimization=3'] : [],
  version: meson.project_version(),
  install: not get_option('python'),
)

cdpp_dep = declare_dependency(link_with: libcdpp, include_directories: public_includes)
meson.override_dependency('cdpp', cdpp_dep)
