suites = ['algebra']
