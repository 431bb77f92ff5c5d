# The readers, which the tests and the fuzzer use too.
reader_sources = files(
  'blas.c',
  'columns.c',
  'conditions.c',
  'decimal.c',
  'delimited.c',
  'encoding.c',
  'features.c',
  'geojson.c',
  'geos.c',
  'groups.c',
  'header.c',
  'memory.c',
  'message.c',
  'names.c',
  'number.c',
  'points.c',
  'shape.c',
  'split.c',
  'table.c',
  'text.c',
  'window.c',
  'wkt.c',
  'words.c',
)

readers_dep = declare_dependency(
  link_with: static_library(
    'readers',
    reader_sources,
    include_directories: program_includes,
    dependencies: reader_dependencies,
  ),
  include_directories: program_includes,
  dependencies: reader_dependencies,
)

subdir('draw')
