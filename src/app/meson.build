app_sources = files('actions.c', 'analysis-page.c', 'application.c', 'choose-file.c',
  'comparison-panel.c', 'details-panel.c', 'episodes-panel.c', 'ecg-view.c', 'findings-panel.c', 'gl-traces.c', 'history-panel.c',
  'lag-table.c',  'notes-panel.c', 'open.c', 'pages.c', 'plot-input.c', 'plot-widget.c', 'preferences.c', 'queue-panel.c',
  'reading-dialog.c', 'renderer.c', 'review-actions.c', 'review-page.c', 'save.c',
  'script-actions.c', 'settings-panel.c', 'shortcuts.c', 'start-page.c', 'times-panel.c', 'transforms-window.c',
  'variability-page.c', 'view-actions.c', 'widgets.c', 'window.c')
subdir('learn')
subdir('cohort')
