# The lessons are built into the program by src/model/learn. These copies are for teachers to start
# their own from.
install_subdir('.', install_dir: get_option('datadir') / 'doc/qtlag/lessons',
  exclude_files: ['meson.build', 'lessons.gresource.xml'])
