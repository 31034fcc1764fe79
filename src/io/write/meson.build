io_sources += files('wfdb-annotations.c', 'wfdb-record.c')
