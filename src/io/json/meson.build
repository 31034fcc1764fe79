io_sources += files('json-read.c', 'json-write.c')
