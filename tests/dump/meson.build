unit_tests += ['test-dump-files', 'test-dump-jobs', 'test-restore', 'test-restore-faults',
  'test-ndef-write', 'test-lot']
extra_sources += files('tb-test-dump.c')
fuzz_targets += ['fuzz-dump', 'fuzz-ndef']
window_tests += ['test-dump-window']
