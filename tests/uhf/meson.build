unit_tests += ['test-epc', 'test-gen2-jobs', 'test-gen2-faults', 'test-uhf-cli']
fuzz_targets += ['fuzz-epc']
extra_sources += files('tb-test-gen2.c')
window_tests += ['test-uhf-tab']
