core_sources += files('bad-leads.c', 'changes.c', 'holes.c', 'jump-check.c', 'jumps.c', 'mark-checks.c', 'mishap.c',
  'parting.c')
