suites = ['density', 'fitting', 'formulas']
