core_sources += files('ensemble.c', 'astray.c', 'lead-alone.c', 't-doubt.c', 't-chain.c', 't-nodes.c', 't-flank.c', 't-match.c', 't-template.c',
  'track-qrs.c', 'track-t.c')
