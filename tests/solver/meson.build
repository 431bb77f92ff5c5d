suites = ['objective', 'paper']
