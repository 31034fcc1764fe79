core_sources += files('butterworth.c', 'denoise.c', 'excerpt.c', 'parallel.c', 'robust.c',
  'spline.c', 'wavelet.c')
