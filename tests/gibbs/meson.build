suites = ['chain', 'model']
