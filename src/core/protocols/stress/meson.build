core_sources += files('course-checks.c', 'intervals.c', 'lag-checks.c', 'loop-area.c', 'protocol.c',
  'rest-windows.c', 'sensitivity.c', 'span-checks.c', 'stress-checks.c', 'stress.c')
