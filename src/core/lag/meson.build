core_sources += files('boundaries.c', 'checks.c', 'curve.c', 'delay.c', 'drift.c', 'estimate.c',
  'fit.c', 'intervals.c', 'loop-area.c', 'placement.c', 'ramp-lag.c', 'response.c', 'samples.c',
  'sensitivity.c', 'series.c', 'stress-checks.c', 'verdict.c')
