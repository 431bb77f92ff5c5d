suites = ['chain']
