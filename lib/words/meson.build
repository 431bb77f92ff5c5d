lib_sources += files('conclusions.c', 'meanings.c', 'verdicts.c')
