documents = files('../model/documents.c')
plot_test_needs = [support, report, declare_dependency(include_directories: '../model')]
foreach name : ['trace', 'plots']
  test(name, executable('test-' + name, 'test-' + name + '.c', documents, dependencies: plot_test_needs),
    kwargs: test_options, suite: 'plot')
endforeach
