suites = ['basics', 'job']
