unit_tests += ['test-config']
fuzz_targets += ['fuzz-settings']
window_tests += ['test-parameters-tab']
