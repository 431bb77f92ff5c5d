suites = ['fitting', 'formulas']
