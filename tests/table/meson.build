unit_tests += ['test-table-csv', 'test-table-xlsx', 'test-table-writer']
fuzz_targets += ['fuzz-table']
benchmarks += ['bench-table']
extra_sources += files('tb-test-table.c')
