core_sources += files('cohen.c', 'screen.c', 'split.c', 'stages.c', 'variability.c')
