core_sources = files('beat.c', 'core.c', 'format.c', 'parameter.c', 'recording.c', 'result.c',
  'settings.c')
subdir('beats')
subdir('dsp')
subdir('lag')
subdir('protocols')
subdir('review')
subdir('simulate')
subdir('stats')
subdir('variability')

core_needs = [glib, gsl, fftw, libm]
core = declare_dependency(
  link_with: static_library('qtl-core', core_sources, c_args: source_warnings,
    include_directories: source_include, dependencies: core_needs),
  include_directories: source_include, dependencies: core_needs)
