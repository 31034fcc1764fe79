model_sources = files('analysis.c', 'document.c', 'drafts.c', 'editing.c', 'example.c', 'history.c',
  'import.c', 'refine.c', 'sport.c', 'startup.c', 'view.c')
subdir('learn')

model = declare_dependency(
  link_with: static_library('qtl-model', model_sources, c_args: source_warnings,
    dependencies: io),
  dependencies: io)
