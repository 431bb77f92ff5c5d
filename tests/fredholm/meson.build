suites = ['determinant']
