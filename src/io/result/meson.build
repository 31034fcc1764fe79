io_sources += files('placement-json.c', 'result-csv.c', 'result-json.c', 'sport-json.c',
  'variability-json.c', 'verdict-json.c')
