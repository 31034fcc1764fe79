core_sources += files('cox-selection.c', 'cox.c', 'fitting.c', 'group-tests.c', 'logistic.c', 'mixed.c', 'roc.c',
  'sample.c')
