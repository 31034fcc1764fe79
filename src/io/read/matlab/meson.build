io_sources += files('hdf5-check.c', 'mat-check.c', 'mat-file.c', 'matlab.c')
