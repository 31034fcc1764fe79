config = configuration_data()
config.set_quoted('QTL_VERSION', meson.project_version())
config.set_quoted('QTL_APP_ID', app_id)
config.set_quoted('QTL_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('QTL_DATA_DIR', get_option('prefix') / get_option('datadir') / 'qtlag')
config.set_quoted('GETTEXT_PACKAGE', 'qtlag')
configure_file(output: 'config.h', configuration: config)
source_include = include_directories('.')

# Each folder is a target that links only to the folders before it.
subdir('core')
subdir('io')
