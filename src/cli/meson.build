cli_sources = files('analyze.c', 'export.c', 'info.c', 'main.c', 'options.c', 'simulate.c')
subdir('study')
