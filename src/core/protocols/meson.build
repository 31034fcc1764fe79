subdir('sport')
subdir('stress')
