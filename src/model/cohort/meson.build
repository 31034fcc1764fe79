model_sources += files('answer-text.c', 'batch.c', 'cohort.c', 'columns.c', 'covariates.c',
  'dataset.c', 'find.c', 'gamma-sweep.c', 'groups.c', 'join.c', 'journal.c', 'merge.c',
  'question.c', 'regressions.c', 'roc-study.c', 'selection.c', 'simulated.c', 'variables.c')
