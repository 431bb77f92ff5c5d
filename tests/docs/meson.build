test('docs/links', python, args: ['-B', files('links.py')])

test(
  'docs/tutorial',
  python,
  args: ['-B', files('tutorial.py'), program],
  env: test_environment,
  suite: 'slow',
  timeout: 600,
)

test(
  'docs/guide',
  python,
  args: ['-B', files('guide.py'), 'sh', '--program', program],
  env: test_environment,
  suite: 'slow',
  timeout: 600,
)
