suites = [
  'ceiling',
  'counts',
  'lattice',
  'likelihood_slow',
  'places',
  'projection',
  'replicator',
  'sampler',
  'tiled',
]
thorough = ['likelihood_slow']
