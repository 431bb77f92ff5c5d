test('docs/links', python, args: ['-B', files('links.py')])

test(
  'docs/tutorial',
  python,
  args: ['-B', files('tutorial.py'), program],
  env: test_environment,
  suite: 'slow',
  timeout: 600,
)
