suites = ['dense', 'search', 'trend']
