test('fetch', python, args: files('test-fetch.py'), kwargs: test_options, suite: 'plain',
  depends: executable('look-up', 'look-up.c', dependencies: support))
