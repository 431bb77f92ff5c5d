suites = ['dense', 'given', 'halo_slow', 'rasters']
thorough = ['halo_slow']
