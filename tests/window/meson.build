suites = ['mask', 'neighbours', 'parts', 'polygon']
