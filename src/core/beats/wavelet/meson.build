core_sources += files('multilead.c', 'wavelet-beats.c', 'wavelet-marks.c')
