core_sources += files('best-lead.c', 'clean.c', 'lasting.c', 'lead-choice.c', 'mains.c', 'spikes.c', 'transform.c')
