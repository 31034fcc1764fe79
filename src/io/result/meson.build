io_sources += files('json-values.c', 'placement-json.c', 'result-csv.c', 'result-json.c',
  'sport-json.c', 'variability-json.c')
