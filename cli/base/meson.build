# What every part of the program uses.
base_sources = files(
  'blas.c',
  'interrupt.c',
  'memory.c',
  'message.c',
  'number.c',
  'words.c',
)
