suites = ['estimates', 'fingerprint', 'format', 'handles', 'markers', 'options']
