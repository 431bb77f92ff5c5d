lib_sources += files(
  'anisotropy_intervals.c',
  'band.c',
  'baseline.c',
  'curvature.c',
  'errors.c',
  'intensity_intervals.c',
  'intervals.c',
  'profile.c',
)
