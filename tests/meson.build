subdir('examples')

check = dependency('check', required: get_option('tests'))
if not check.found()
  subdir_done()
endif

# Check's macros convert freely between integer types, and use a GNU extension.
check_arguments = cc.get_supported_arguments(
  '-Wno-conversion',
  '-Wno-gnu-zero-variadic-macro-arguments',
)

# Tests link the library's objects, and so can reach what it does not export.
lib_objects = libcdpp.extract_all_objects(recursive: true)
harness = static_library(
  'harness',
  files('harness/dense.c', 'harness/fixtures.c', 'harness/main.c', 'harness/patterns.c'),
  objects: lib_objects,
  c_args: check_arguments,
  include_directories: lib_includes,
  dependencies: [check, lib_dependencies],
)
harness_dep = declare_dependency(
  link_with: harness,
  include_directories: [lib_includes, include_directories('.')],
  dependencies: [check, lib_dependencies],
)

test_environment = environment({
  'CDPP_NO_RESTART': '1',
  'CDPP_SHARED': meson.project_source_root() / '..' / 'shared',
  'CDPP_SOURCE': meson.project_source_root(),
  'OPENBLAS_NUM_THREADS': '1',
})

python = import('python').find_installation()

# Each folder lists its suites in `suites`: one file, and one program, for each name.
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
  'estimate',
  'model/rkhs',
  'model/stationary',
  'model',
  'words',
  'fit',
  'simulate',
  'infer',
  'trust',
  'program',
  'draw',
]
  suites = []
  suite_dependencies = []
  suite_link_args = {}
  subdir(folder)
  foreach name : suites
    test(
      folder / name,
      executable(
        (folder / name).underscorify(),
        folder / name + '.c',
        c_args: check_arguments,
        dependencies: [harness_dep, suite_dependencies],
        link_args: suite_link_args.get(name, []),
      ),
      env: test_environment,
      suite: [folder.split('/')[0], name.endswith('_slow') ? ['slow'] : []],
      priority: name.endswith('_slow') or folder == 'trust' ? 1 : 0, # the longest start first
      timeout: 600,
    )
  endforeach
endforeach

executable(
  'calibration_trends',
  'calibration/trends.c',
  c_args: check_arguments,
  dependencies: harness_dep,
  build_by_default: false,
)

executable(
  'calibration_inference',
  'calibration/inference.c',
  c_args: check_arguments,
  dependencies: harness_dep,
  build_by_default: false,
)

executable(
  'calibration_seams',
  'calibration/seams.c',
  c_args: check_arguments,
  dependencies: harness_dep,
  build_by_default: false,
)

foreach name : ['groups', 'replicates']
  executable(
    'calibration_' + name,
    'calibration' / name + '.c',
    c_args: check_arguments,
    dependencies: harness_dep,
    build_by_default: false,
  )
endforeach

subdir('fuzz')
if have_program
  subdir('bench')
  subdir('docs')
  if import('fs').is_dir('../bindings')
    subdir('clients')
  endif
endif
