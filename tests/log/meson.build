unit_tests = ['test-log-model', 'test-log-summary']
window_tests = ['test-log-pane', 'test-log-files']
window_benchmarks = ['bench-million', 'bench-stream']

# The model and the recording use no GTK, so their test needs neither it nor a display.
extra_sources = files(
  '../../src/app/log/tb-log-model.c',
  '../../src/app/log/tb-log-recording.c',
  'tb-measure.c',
  'tb-test-pane.c',
  'tb-test-rows.c',
)
extra_deps = [
  app_dep.partial_dependency(compile_args: true, includes: true),
  dependency('x11'),
]

benchmark_programs += shared_module('modem-lines', 'modem-lines.c', build_by_default: false)
