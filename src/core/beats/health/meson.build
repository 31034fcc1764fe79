core_sources += files('bad-leads.c', 'changes.c', 'holes.c', 'jumps.c', 'mark-checks.c', 'mishap.c',
  'parting.c')
