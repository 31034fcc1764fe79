verdict_support = declare_dependency(
  link_with: static_library('qtl-verdict-support', 'cases.c', dependencies: [lag_support, report]),
  dependencies: [lag_support, report])

executable('validate-verdict', 'validate-verdict.c', dependencies: verdict_support)

foreach name : ['causes', 'grades']
  test('verdict-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: verdict_support),
    kwargs: test_options, suite: 'verdict')
endforeach
