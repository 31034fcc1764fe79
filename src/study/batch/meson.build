study_sources += files('batch.c', 'cohort.c', 'find.c', 'journal.c', 'merge.c', 'simulated.c')
