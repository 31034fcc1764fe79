io_sources += files('edf-header.c', 'edf.c')
