suites = ['estimates', 'format', 'handles', 'markers']
