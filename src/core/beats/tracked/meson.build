core_sources += files('ensemble.c', 't-chain.c', 't-flank.c', 't-match.c', 't-template.c',
  'track-qrs.c', 'track-t.c')
