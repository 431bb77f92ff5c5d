suites = ['counts', 'lattice', 'likelihood_slow', 'places', 'projection', 'ranks', 'sampler']
