io_sources += files('decimal-mark.c', 'heading.c', 'layout.c', 'number.c', 'rows.c', 'separator.c',
  'table.c')
