io_sources += files('review.c', 'review-file.c', 'review-json.c', 'save.c')
