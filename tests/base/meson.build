unit_tests += ['test-protocol', 'test-exchange', 'test-session', 'test-link', 'test-cli']
fuzz_targets += ['fuzz-frames', 'fuzz-typed']
benchmarks += ['bench-link']
extra_deps += dependency('umockdev-1.0')
