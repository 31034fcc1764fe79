core_sources += files(
  'activity.c', 'best-lead.c', 'clean.c', 'contact.c', 'delineate.c', 'detect-tracked.c',
  'detect-wavelet.c', 'ectopic.c', 'lead-choice.c', 'multilead.c', 'shapes.c', 'transform.c',
  'wavelet-beats.c', 'wavelet-marks.c')
