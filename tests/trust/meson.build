suites = [
  'arguments',
  'combinations',
  'coverage_slow',
  'faults',
  'files',
  'properties',
  'threads_slow',
]
thorough = ['combinations', 'coverage_slow', 'threads_slow']

headers = meson.project_source_root() / 'include' / 'cdpp'
calls = custom_target(
  output: 'calls.inc',
  command: [python, '-B', files('calls.py'), headers],
  capture: true,
  depends: libcdpp, # which changes when a header does
)
suite_dependencies = declare_dependency(
  sources: calls,
  link_with: static_library(
    'kinds',
    files('expectations.c', 'kinds.c', 'specimens.c'),
    c_args: check_arguments,
    override_options: test_optimisation,
    dependencies: harness_dep.partial_dependency(includes: true, compile_args: true),
  ),
  dependencies: dependency('threads'),
  include_directories: include_directories('.'),
)
suite_link_args = {'faults': ['-Wl,--wrap=calloc', '-Wl,--wrap=free'], 'files': ['-Wl,--wrap=fsync']}

executable('record', 'record.c', dependencies: [suite_dependencies, harness_dep])
