core_sources += files('cohen.c', 'screen.c', 'stages.c', 'variability.c')
