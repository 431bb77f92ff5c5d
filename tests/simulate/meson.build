suites = ['lattice', 'projection', 'ranks']
