core_sources += files('best-lead.c', 'clean.c', 'lead-choice.c', 'transform.c')
