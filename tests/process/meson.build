suites = ['dense', 'given', 'halo_slow']
thorough = ['halo_slow']
