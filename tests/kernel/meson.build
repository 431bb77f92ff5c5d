suites = ['kernel']
