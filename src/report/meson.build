report_sources = files('comparison.c', 'export.c', 'figure.c', 'picture.c', 'report.c', 'summary.c',
  'terminal.c')

report_needs = [plot, dependency('cairo-pdf'), dependency('cairo-svg')]

report = declare_dependency(
  link_with: static_library('qtl-report', report_sources, c_args: source_warnings,
    dependencies: report_needs),
  dependencies: report_needs)
