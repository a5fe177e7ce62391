unit_tests += ['test-animal-text', 'test-register', 'test-animal-jobs', 'test-animal-cli']
window_tests += ['test-animal-tab']
fuzz_targets += ['fuzz-animal-text', 'fuzz-animal-table']
benchmarks += ['bench-register']
window_benchmarks += ['bench-enrol']
extra_sources += files('tb-test-animal.c')
