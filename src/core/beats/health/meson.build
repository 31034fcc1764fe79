core_sources += files('mark-checks.c', 'mishap.c')
