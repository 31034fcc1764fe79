beats_support = declare_dependency(
  link_with: static_library('qtl-beats-support', 'reference.c', 'synthetic.c',
    dependencies: [support, io]),
  dependencies: [support, io])

foreach name : ['bench-marks', 'validate-marks']
  executable(name, name + '.c', dependencies: beats_support)
endforeach

foreach name : ['dsp', 'simulate', 'leads', 'transform', 'tracked', 'waves', 'faults']
  test('beats-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: beats_support),
    kwargs: test_options, suite: 'beats')
endforeach

test('beats-accuracy', executable('test-accuracy', 'test-accuracy.c', dependencies: beats_support),
  kwargs: test_options, suite: ['beats', 'plain'])
