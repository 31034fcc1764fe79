core_sources += files('boundaries.c', 'checks.c', 'curve.c', 'delay.c', 'drift.c', 'estimate.c',
  'fit.c', 'noise.c', 'placement.c', 'ramp-lag.c', 'region.c', 'regression.c', 'residual.c',
  'response.c', 'series.c', 'verdict.c')
