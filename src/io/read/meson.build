io_sources += files('read-options.c')
