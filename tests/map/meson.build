suites = ['map']
