suites = ['mask', 'parts', 'polygon']
