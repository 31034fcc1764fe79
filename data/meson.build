subdir('lessons')

datadir = get_option('datadir')

# The compiled copy serves a program that runs from the build folder.
schemas = gnome.compile_schemas(depend_files: app_id + '.gschema.xml', build_by_default: true)
install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0/schemas')

translated = {'po_dir': meson.project_source_root() / 'po', 'install': true}
desktop_file = i18n.merge_file(input: app_id + '.desktop.in', output: app_id + '.desktop',
  type: 'desktop', install_dir: datadir / 'applications', kwargs: translated)
metainfo = i18n.merge_file(input: app_id + '.metainfo.xml.in', output: app_id + '.metainfo.xml',
  install_dir: datadir / 'metainfo', kwargs: translated)
mime_type = i18n.merge_file(input: app_id + '.mime.xml.in', output: app_id + '.xml',
  install_dir: datadir / 'mime/packages', kwargs: translated)

install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_man('man/qtlag.1', 'man/qtlag-cli.1')
install_data('qtlag-cli.bash', rename: 'qtlag-cli', install_dir: datadir / 'bash-completion/completions')

# A machine without one of these tools has no such cache to refresh.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found())
