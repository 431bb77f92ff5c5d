suites = ['format', 'handles']
