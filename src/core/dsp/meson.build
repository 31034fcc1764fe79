core_sources += files('butterworth.c', 'denoise.c', 'excerpt.c', 'parallel.c', 'robust.c',
  'samples.c', 'spline.c', 'wavelet.c')
