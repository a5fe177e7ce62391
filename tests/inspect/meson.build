unit_tests += ['test-capture', 'test-decode', 'test-detect', 'test-plan', 'test-replay']
fuzz_targets += ['fuzz-command-file', 'fuzz-decode']
window_tests += 'test-commands-tab'
