io_sources += files(
  'save.c',
  'wfdb-annotations.c',
  'wfdb-record.c',
)
