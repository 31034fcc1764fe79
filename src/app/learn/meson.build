app_sources += files('controls.c', 'drawing.c', 'handout-buttons.c', 'learn-page.c',
  'lesson-panel.c', 'stage.c', 'transport.c')
app_sources += gnome.compile_resources('learn-resources', 'learn.gresource.xml', c_name: 'qtl_learn')
