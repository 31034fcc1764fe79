core_sources += files('protocol.c')
subdir('sport')
subdir('stress')
