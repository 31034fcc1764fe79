lag_support = declare_dependency(
  link_with: static_library('qtl-lag-scenario', 'measure.c', 'scenario.c', 'training.c', 'waves.c',
    'lag-score.c', 'real-heart.c', 'real-noise.c', 'real-records.c', dependencies: beats_support),
  dependencies: beats_support)

foreach name : ['bench-lag', 'validate-strategies', 'validate-ecg', 'validate-estimators', 'validate-intervals', 'validate-sport',
    'validate-variability', 'validate-real-hearts', 'validate-real']
  executable(name, name + '.c', dependencies: lag_support)
endforeach

foreach name : ['series', 'delay', 'estimate', 'fit', 'verdict', 'sport', 'variability', 'result']
  test('lag-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: [lag_support, report]),
    kwargs: test_options, suite: 'lag')
endforeach
