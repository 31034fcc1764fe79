app_sources += files('learn-page.c')
