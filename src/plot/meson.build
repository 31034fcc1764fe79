plot_sources = files()
subdir('canvas')
subdir('cohort')
subdir('ecg')
subdir('lag')
subdir('learn')
subdir('variability')

plot_needs = [study, pangocairo]

plot = declare_dependency(
  link_with: static_library('qtl-plot', plot_sources, c_args: source_warnings,
    dependencies: plot_needs),
  dependencies: plot_needs)
