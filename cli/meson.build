wanted = get_option('program')
program_includes = [public_includes, include_directories('.')]
cairo = dependency('cairo', required: wanted)
# Only its headers: the program loads it when it first draws.
pango = dependency('pangocairo', version: '>= 1.44', required: wanted, include_type: 'system')
reader_dependencies = [
  dependency('geos', version: '>= 3.11', required: wanted),
  dependency('jansson', version: '>= 2.8', required: wanted),
  dependency('libutf8proc', required: wanted),
  dependency('zlib', required: wanted),
  dependency('iconv', required: wanted),
  dependency('dl', required: wanted),
  libm,
]

have_program = cairo.found() and pango.found()
foreach needed : reader_dependencies
  have_program = have_program and needed.found()
endforeach
summary('cdpp program', have_program, bool_yn: true)
if not have_program
  subdir_done()
endif

subdir('base')
subdir('read')
subdir('draw')
subdir('commands')

program = executable(
  'cdpp',
  command_sources,
  files(
    'arguments.c',
    'cohorts.c',
    'describe.c',
    'destination.c',
    'digest.c',
    'estimator.c',
    'flags.c',
    'given.c',
    'help.c',
    'inputs.c',
    'main.c',
    'output.c',
    'pattern_flags.c',
    'patterns.c',
    'plots.c',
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

# The paper's figures, drawn with the program's readers and pens. It is not installed.
figures = executable('figures', 'figures.c', dependencies: [cdpp_dep, draw_dep])
