core_sources += files('causes.c', 'fix.c', 'remedies.c', 'settling.c')
