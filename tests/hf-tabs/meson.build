window_tests += ['test-card-tabs', 'test-memory-map']
