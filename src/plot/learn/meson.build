plot_sources += files('course-plots.c', 'curve-plot.c', 'exhibits.c', 'heartbeat-plot.c',
  'lags-plots.c', 'lead-demo-plot.c', 'search-plots.c')
