core_sources += files('activity.c', 'contact.c', 'detect-tracked.c', 'detect-wavelet.c',
  'ectopic.c', 'intruders.c', 'qrs-beats.c', 'shapes.c', 'wide.c')
