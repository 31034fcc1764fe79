io_sources += files('channels.c', 'folder.c', 'formats.c', 'read-options.c', 'read.c', 'reading.c',
  'sheet.c', 'time-axis.c', 'unsupported.c')
subdir('cardiosoft')
subdir('edf')
subdir('ishne')
subdir('matlab')
subdir('table')
subdir('text')
subdir('wfdb')
