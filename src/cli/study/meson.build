cli_sources += files('batch.c', 'stats.c', 'study.c')
