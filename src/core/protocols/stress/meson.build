core_sources += files('intervals.c', 'loop-area.c', 'ramp-lag.c', 'sensitivity.c',
  'stress-checks.c')
