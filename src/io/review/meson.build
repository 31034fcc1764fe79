io_sources += files('review.c', 'review-file.c', 'review-json.c', 'review-limits.c', 'review-output.c')
