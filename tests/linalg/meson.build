suites = ['algebra', 'pencil']
