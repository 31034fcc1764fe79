app_sources += files('setting-control.c', 'settings-panel.c', 'times-panel.c')
