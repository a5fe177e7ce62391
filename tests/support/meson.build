tests_inc = include_directories('..')
on_display = find_program('on-display')

support_dep = declare_dependency(
  include_directories: tests_inc,
  dependencies: [jobs_dep, json_dep],
  link_with: static_library('tb-test',
    ['tb-test.c', 'tb-test-bench.c', 'tb-test-cli.c', 'tb-test-matrix.c'],
    include_directories: tests_inc, dependencies: [jobs_dep, json_dep]),
)

mutate_dep = declare_dependency(
  dependencies: support_dep,
  link_whole: static_library('tb-mutate', 'tb-mutate.c', dependencies: support_dep),
)
