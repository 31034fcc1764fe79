plot_sources += files('map-plot.c', 'power-plot.c')
