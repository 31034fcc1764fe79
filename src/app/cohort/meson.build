app_sources += files('cohort-actions.c', 'cohort-page.c', 'study-panel.c', 'study-views.c',
  'worklist.c')
