app_sources += files('cohort-page.c', 'export.c', 'study-panel.c', 'study-views.c', 'study.c',
  'worklist.c')
