suites = ['details', 'rasters', 'regression', 'smooth']
