model_sources += files('simulated.c')
