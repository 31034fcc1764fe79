model = declare_dependency(
  link_with: static_library('qtl-model',
    files('analysis.c', 'document.c', 'drafts.c', 'editing.c', 'example.c', 'format.c',
      'history.c', 'import.c', 'refine.c', 'startup.c', 'summary.c', 'view.c'),
    c_args: source_warnings, dependencies: io),
  dependencies: io)
