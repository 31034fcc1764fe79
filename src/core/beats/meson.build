core_sources += files(
  'activity.c', 'best-lead.c', 'clean.c', 'contact.c', 'delineate.c', 'detect-tracked.c',
  'detect-wavelet.c', 'ectopic.c', 'lead-choice.c', 'multilead.c', 'shapes.c', 'transform.c',
  'ensemble.c', 't-chain.c', 't-flank.c', 't-match.c', 'track-qrs.c', 'track-t.c', 'wavelet-beats.c', 'wavelet-marks.c')
