study_sources = files()
subdir('batch')
subdir('questions')
subdir('tables')

study = declare_dependency(
  link_with: static_library('qtl-study', study_sources, c_args: source_warnings,
    dependencies: model),
  dependencies: model)
