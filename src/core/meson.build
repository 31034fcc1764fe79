core_sources = files('beat.c', 'core.c', 'recording.c', 'result.c', 'settings.c')
subdir('dsp')
subdir('beats')
subdir('lag')
subdir('sport')
subdir('variability')
subdir('simulate')
subdir('review')
subdir('stats')

core_needs = [glib, gsl, fftw, libm]
core = declare_dependency(
  link_with: static_library('qtl-core', core_sources, c_args: source_warnings,
    include_directories: source_include, dependencies: core_needs),
  include_directories: source_include, dependencies: core_needs)
