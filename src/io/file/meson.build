io_sources += files('file.c', 'mapping.c', 'output.c', 'portal.c', 'save.c', 'text.c')
