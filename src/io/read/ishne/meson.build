io_sources += files('ishne.c')
