unit_tests += ['test-hf-rules', 'test-hf-classic', 'test-hf-tags', 'test-hf-matrix', 'test-hf-cli']
fuzz_targets += 'fuzz-hf'
benchmarks += 'bench-hf-dump'
extra_sources += files('tb-test-hf.c')
