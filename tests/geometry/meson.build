suites = ['dataset', 'polygon', 'quadrature']
