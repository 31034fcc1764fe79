core_sources += files('best-lead.c', 'clean.c', 'lead-choice.c', 'mains.c', 'spikes.c', 'transform.c')
