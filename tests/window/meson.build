window_test_dep = declare_dependency(
  dependencies: [support_dep, app_dep],
  link_whole: static_library('tb-test-leaks', 'tb-test-leaks.c'),
  link_args: '-Wl,--export-dynamic-symbol=__lsan_default_*',
  link_with: static_library('tb-test-ui', 'tb-test-window.c', 'tb-test-widgets.c',
    dependencies: [support_dep, app_dep.partial_dependency(compile_args: true, includes: true)]),
)

window_tests = ['test-window', 'test-connection', 'test-page']
window_benchmarks = ['bench-start']
benchmark_programs += executable('empty-window', 'empty-window.c', build_by_default: false,
  dependencies: dependency('libadwaita-1'))
