core_sources += files('carry.c', 'edits.c', 'suspects.c')
