subdir('cdpp')
