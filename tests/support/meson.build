if get_option('b_sanitize').contains('address')
  keep_loaded = shared_module('keep-loaded', 'keep-loaded.c', 'excuse-gtk-leak.c', name_prefix: '',
    override_options: ['b_sanitize=none'])
  loader = executable('load-driver', 'load-driver.c')
  driver = shared_module('mock-driver', 'mock-driver.c', name_prefix: '')
  test('leak-check', python, kwargs: test_options, depends: [keep_loaded, loader, driver],
    args: files('test-leak-check.py'))
endif
