io_sources += files('beat-table.c', 'dialects.c', 'labchart.c', 'opensignals.c', 'text-file.c',
  'text-plan.c')
