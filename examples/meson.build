examples = {}
foreach name : ['simple', 'estimator', 'covariates', 'simulate', 'data/generate']
  examples += {name: executable(name.split('/')[-1], name + '.c', dependencies: [cdpp_dep, libm])}
endforeach
if add_languages('cpp', native: false, required: false)
  examples += {
    'client': executable(
      'client',
      'cmake/client.cpp',
      dependencies: cdpp_dep,
      override_options: 'cpp_std=c++11',
    ),
  }
endif

wanted = get_option('program')
program_includes = [public_includes, include_directories('.')]
cairo = dependency('cairo', required: wanted)
reader_dependencies = [
  cc.find_library('csv', has_headers: 'csv.h', required: wanted),
  dependency('geos', version: '>= 3.11', required: wanted),
  dependency('jansson', version: '>= 2.8', required: wanted),
  dependency('libutf8proc', required: wanted),
  dependency('iconv', required: wanted),
  dependency('dl', required: wanted),
  libm,
]

have_program = cairo.found()
foreach needed : reader_dependencies
  have_program = have_program and needed.found()
endforeach
if have_program
  subdir('support')
  subdir('cdpp')
  examples += {'figures': executable('figures', 'figures.c', dependencies: [cdpp_dep, draw_dep])}
endif
summary('cdpp program', have_program, bool_yn: true)
