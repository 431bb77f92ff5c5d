suites = ['dense', 'recovery_slow', 'search', 'trend']
