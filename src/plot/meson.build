plot_sources = files('axes.c', 'beat-plot.c', 'canvas.c', 'cost-plot.c', 'detector-plot.c', 'ecg-plot.c', 'export.c', 'figure.c',
  'image.c', 'lanes.c', 'loop-plot.c', 'map-plot.c', 'marks.c', 'picture.c', 'plot.c', 'pointer.c', 'power-plot.c', 'preview-plot.c', 'pyramid.c',
  'raster.c', 'report.c', 'sensitivity-plot.c', 'series-plot.c', 'spans.c', 'sport-layers.c', 'stack-plot.c',
  'theme.c', 'timeline.c', 'trace.c', 'weights-plot.c')
subdir('learn')
subdir('cohort')

plot_needs = [model, pangocairo, dependency('cairo-pdf'), dependency('cairo-svg')]
plot = declare_dependency(
  link_with: static_library('qtl-plot', plot_sources,
    c_args: source_warnings, dependencies: plot_needs),
  dependencies: plot_needs)
