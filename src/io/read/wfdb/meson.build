io_sources += files('annotations.c', 'wave-marks.c', 'wfdb-flac.c', 'wfdb-header.c', 'wfdb-part.c',
  'wfdb-samples.c', 'wfdb.c')
