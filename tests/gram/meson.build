suites = ['gram']
