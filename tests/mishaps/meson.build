mishaps_support = declare_dependency(
  link_with: static_library('qtl-mishaps', 'mishaps.c', dependencies: lag_support),
  dependencies: lag_support)

executable('validate-mishaps', 'validate-mishaps.c', dependencies: mishaps_support)

foreach name : ['mending', 'findings']
  test('mishaps-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: mishaps_support),
    kwargs: test_options, suite: 'mishaps')
endforeach
