suites = ['quadrature', 'set_covariance']
