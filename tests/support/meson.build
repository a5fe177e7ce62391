tests_inc = include_directories('..')
on_display = find_program('on-display')

threads_library = static_library('tb-test-threads', 'tb-test-threads.c', dependencies: gio_dep)
threads_dep = []
if get_option('b_sanitize') == 'thread'
  wraps = []
  foreach line : fs.read('tb-test-threads.c').split('\n')
    if line.startswith('WRAP (')
      wraps += '-Wl,--wrap=' + line.substring(6, -2)
    endif
  endforeach
  threads_dep = declare_dependency(link_args: wraps, link_whole: threads_library)
endif

support_dep = declare_dependency(
  include_directories: tests_inc,
  dependencies: [jobs_dep, json_dep, threads_dep],
  link_with: static_library('tb-test',
    ['tb-test.c', 'tb-test-bench.c', 'tb-test-cli.c', 'tb-test-matrix.c'],
    include_directories: tests_inc, dependencies: [jobs_dep, json_dep]),
)

mutate_dep = declare_dependency(
  dependencies: support_dep,
  link_whole: static_library('tb-mutate', 'tb-mutate.c', dependencies: support_dep),
)
