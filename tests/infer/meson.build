suites = [
  'anisotropy',
  'combined',
  'comparison',
  'envelope',
  'inference',
  'ranks',
  'residuals',
  'subsample',
  'summary',
]
thorough = ['anisotropy', 'subsample']
