if not have_program
  subdir_done()
endif

suites = ['basics', 'dialects', 'messy', 'points', 'rasters', 'tables', 'windows']
suite_dependencies = declare_dependency(sources: files('reading.c'), dependencies: readers_dep)

# End to end. -B keeps Python from writing into the source tree.
program_environment = test_environment
program_environment.set('CDPP', program.full_path())
old_gdal = shared_module('old_gdal', 'old_gdal.c')
program_environment.set('CDPP_OLD_GDAL', old_gdal.full_path())
foreach name : [
  'behaviour', 'covariates', 'estimates', 'faults', 'forms', 'gibbs', 'gis_guards', 'gis_images',
  'gis_keeping', 'gis_layers', 'keys', 'packed', 'pictures', 'replicates', 'results', 'samples',
  'silent', 'summary',
]
  test(
    'program' / name,
    python,
    args: ['-B', files(name + '.py')],
    depends: [program, old_gdal],
    env: program_environment,
    suite: 'program',
    timeout: 600,
  )
endforeach
