suites = ['choice', 'geometry', 'guards', 'invariance', 'replicates', 'toy']
