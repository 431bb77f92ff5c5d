suites = ['spectrum']
