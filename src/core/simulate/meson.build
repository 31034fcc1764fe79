core_sources += files('heart.c', 'rhythm.c', 'tracing.c')
