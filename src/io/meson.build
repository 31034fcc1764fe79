io_sources = files()
io_needs = [core, gio, json_glib, dependency('flac'), dependency('matio')]
subdir('read')
subdir('write')
subdir('result')
subdir('review')

io = declare_dependency(
  link_with: static_library('qtl-io', io_sources, c_args: source_warnings, dependencies: io_needs),
  dependencies: io_needs)
