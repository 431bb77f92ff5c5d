suites = ['dataset', 'map', 'mask', 'parts', 'polygon', 'quadrature', 'rounding', 'set_covariance']
