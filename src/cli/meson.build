cli_sources = files('analyze.c', 'compare.c', 'export.c', 'info.c', 'main.c', 'options.c', 'simulate.c')
subdir('study')
