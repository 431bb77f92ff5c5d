suites = [
  'ceiling',
  'counts',
  'lattice',
  'likelihood_slow',
  'places',
  'projection',
  'sampler',
  'tiled',
]
thorough = ['likelihood_slow']
