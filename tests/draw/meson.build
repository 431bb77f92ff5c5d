if not have_program
  subdir_done()
endif

suites = ['colour', 'layout', 'ticks']
suite_dependencies = declare_dependency(sources: files('proof.c'), dependencies: draw_dep)
