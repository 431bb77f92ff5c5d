# The meter counts the matrix arithmetic by having the linker divert these.
metered = []
foreach name : [
  'multiply_vector',
  'multiply',
  'multiply_self',
  'triangular_multiply',
  'triangular_solve',
  'cholesky',
  'cholesky_invert',
  'triangular_invert',
  'eigen',
  'eigenvalues',
]
  metered += '-Wl,--wrap=dpp_' + name
endforeach

work = executable(
  'work',
  files('meter.c', 'work.c'),
  objects: lib_objects,
  include_directories: lib_includes,
  dependencies: lib_dependencies,
  link_args: metered,
)

benchmark(
  'speed',
  python,
  args: ['-B', files('bench.py'), '--work', work, '--program', program],
  timeout: 0,
)

# The uneven patterns take minutes, and are left to a run by hand.
accuracy = ['-B', files('accuracy.py'), program]
test(
  'accuracy',
  python,
  args: [accuracy, 'halves', 'bronzefilter', 'family', 'choice'],
  env: test_environment,
  suite: 'slow',
  priority: 1,
  timeout: 900,
)
test(
  'thorough/accuracy',
  python,
  args: [accuracy, 'default', 'rkhs', 'tiled', 'paper'],
  env: test_environment,
  suite: ['release', 'slow'],
  priority: 1,
  timeout: 3600,
)
