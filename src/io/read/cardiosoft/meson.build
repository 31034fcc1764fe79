io_sources += files('cardiosoft-xml.c', 'cardiosoft.c')
