suites = ['verdicts']
