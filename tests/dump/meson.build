unit_tests += ['test-dump-files', 'test-dump-jobs']
fuzz_targets += ['fuzz-dump', 'fuzz-ndef']
window_tests += ['test-dump-window']
