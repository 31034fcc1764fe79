core_sources += files('intervals.c', 'loop-area.c', 'protocol.c', 'sensitivity.c',
  'stress-checks.c', 'stress.c')
