plot_sources += files('box-plot.c', 'dots.c', 'roc-plot.c', 'sweep-plot.c')
