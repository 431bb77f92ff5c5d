suites = [
  'counts',
  'envelope',
  'lattice',
  'likelihood_slow',
  'places',
  'projection',
  'ranks',
  'sampler',
  'summary',
]
