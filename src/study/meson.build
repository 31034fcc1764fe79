study_sources = files()
subdir('batch')
subdir('questions')
subdir('tables')
