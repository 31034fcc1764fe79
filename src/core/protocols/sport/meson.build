core_sources += files('detector.c', 'episode-edits.c', 'episode.c', 'protocol.c', 'quality.c',
  'settled-windows.c', 'sport-checks.c', 'sport.c')
