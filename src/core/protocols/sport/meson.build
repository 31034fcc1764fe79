core_sources += files('detector.c', 'episode-edits.c', 'episode.c', 'quality.c', 'sport-checks.c',
  'sport.c')
