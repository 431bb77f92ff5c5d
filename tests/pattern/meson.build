suites = ['dataset', 'rounding']
