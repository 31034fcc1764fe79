model_sources = files('analysis.c', 'comparison.c', 'document.c', 'drafts.c', 'editing.c', 'example.c', 'format.c',
  'history.c', 'import.c', 'refine.c', 'sport.c', 'startup.c', 'summary.c', 'view.c')
subdir('learn')
subdir('cohort')

model = declare_dependency(
  link_with: static_library('qtl-model', model_sources,
    c_args: source_warnings, dependencies: io),
  dependencies: io)
