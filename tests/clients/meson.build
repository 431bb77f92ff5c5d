# The packages' own tests. A process that was not built with a sanitizer cannot load a library that was.
if get_option('default_library') == 'static' or get_option('b_sanitize') != 'none'
  subdir_done()
endif

foreach language : ['python', 'r']
  test(
    'clients' / language,
    find_program('sh'),
    args: [files(language + '.sh'), meson.project_build_root()],
    depends: [libcdpp, program],
    env: test_environment,
    suite: ['clients', 'slow'],
    priority: 2,
    timeout: 900,
  )
endforeach
