app_sources += files('cohort-page.c')
