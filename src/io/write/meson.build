io_sources += files(
  'output.c',
  'save.c',
  'wfdb-annotations.c',
  'wfdb-record.c',
)
