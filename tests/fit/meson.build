suites = ['estimates', 'format', 'handles', 'markers', 'options']
