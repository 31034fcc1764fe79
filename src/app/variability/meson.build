app_sources += files('variability-page.c')
