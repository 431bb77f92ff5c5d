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
# The tests spend their time in the library, so more would only slow the build.
test_optimisation = get_option('b_sanitize') == 'none' ? 'optimization=1' : 'optimization=0'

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

test_variables = {
  'CDPP_NO_RESTART': '1',
  'CDPP_SHARED': meson.project_source_root() / '..' / 'shared',
  'CDPP_SOURCE': meson.project_source_root(),
  'OMP_WAIT_POLICY': 'passive', # a thread that spins takes a core from another suite
  'OPENBLAS_NUM_THREADS': '1',
}
test_environment = environment(test_variables)
thorough_environment = environment(test_variables + {'CDPP_SLOW': '1'})

# The suite `release` runs only when it is named.
add_test_setup('everyday', exclude_suites: 'release', is_default: true)

python = import('python').find_installation()

# Each folder lists its suites in `suites`: one file, and one program, for each name. Those that are
# also in `thorough` have a longer form, for a release.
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
  'gibbs',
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
  thorough = []
  suite_dependencies = []
  suite_link_args = {}
  subdir(folder)
  foreach name : suites
    suite = executable(
      (folder / name).underscorify(),
      folder / name + '.c',
      c_args: check_arguments,
      override_options: test_optimisation,
      dependencies: [harness_dep, suite_dependencies],
      link_args: suite_link_args.get(name, []),
    )
    test(
      folder / name,
      suite,
      env: test_environment,
      suite: [folder.split('/')[0], name.endswith('_slow') ? ['slow'] : []],
      priority: name.endswith('_slow') or folder == 'trust' ? 1 : 0, # the longest start first
      timeout: 600,
    )
    if name in thorough
      test(
        'thorough' / folder / name,
        suite,
        env: thorough_environment,
        suite: ['release', 'slow'],
        priority: folder == 'trust' ? 1 : 0,
        timeout: 3600,
      )
    endif
  endforeach
endforeach

# These print tables, and are run by hand.
foreach name : [
  'dimensions',
  'gibbs',
  'groups',
  'inference',
  'rasters',
  'replicates',
  'seams',
  'shapes',
  'tails',
  'trends',
]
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
