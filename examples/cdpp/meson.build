program = executable(
  'cdpp',
  files(
    'arguments.c',
    'check.c',
    'describe.c',
    'destination.c',
    'digest.c',
    'estimator.c',
    'eval.c',
    'eval/field.c',
    'eval/radial.c',
    'eval/sites.c',
    'family.c',
    'fit.c',
    'flags.c',
    'help.c',
    'info.c',
    'main.c',
    'output.c',
    'patterns.c',
    'plot.c',
    'sample.c',
    'score.c',
    'session.c',
    'terminal.c',
  ),
  dependencies: [cdpp_dep, draw_dep],
  # So that it finds the library under any prefix.
  install_rpath: get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir'),
  install: true,
)

if meson.can_run_host_binaries()
  custom_target(
    output: 'cdpp.1',
    command: [program, '--manual'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
