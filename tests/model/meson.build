foreach name : ['settings']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: [support, io]),
    kwargs: test_options, suite: 'model')
endforeach
