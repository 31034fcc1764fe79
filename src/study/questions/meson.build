study_sources += files('answer-text.c', 'covariates.c', 'gamma-sweep.c', 'groups.c', 'question.c',
  'regressions.c', 'roc-study.c', 'variables.c')
