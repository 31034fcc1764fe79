core_sources += files('boundaries.c', 'checks.c', 'curve.c', 'delay.c', 'drift.c', 'estimate.c',
  'fit.c', 'placement.c', 'ramp-lag.c', 'response.c', 'series.c', 'verdict.c')
