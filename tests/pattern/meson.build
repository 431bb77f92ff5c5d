suites = ['dataset', 'labels', 'rounding']
