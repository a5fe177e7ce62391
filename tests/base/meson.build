unit_tests += ['test-protocol', 'test-exchange', 'test-session', 'test-link', 'test-cli',
  'test-saves']
fuzz_targets += ['fuzz-frames', 'fuzz-typed']
benchmarks += ['bench-link']
extra_deps += dependency('umockdev-1.0')
