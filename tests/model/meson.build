suites = ['choice', 'invariance']
