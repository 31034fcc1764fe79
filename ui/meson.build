app_sources += gnome.compile_resources('resources', 'qtlag.gresource.xml', c_name: 'qtl')
