project('host', 'c')

executable('simple', 'simple.c', dependencies: dependency('cdpp'), install: true)
