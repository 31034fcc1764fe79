io_sources += files('review-file.c', 'review-json.c', 'review-limits.c', 'review-output.c',
  'review.c')
