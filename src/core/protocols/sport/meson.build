core_sources += files('detector.c', 'episode-edits.c', 'episode.c', 'protocol.c', 'quality.c',
  'sport-checks.c', 'sport.c')
