test_env = environment()
test_env.set('G_TEST_SRCDIR', meson.current_source_dir())
test_env.set('G_TEST_BUILDDIR', meson.current_build_dir())
test_env.set('TB_TEST_PROGRAMS', meson.project_build_root())
test_env.set('G_DEBUG', 'fatal-warnings')
test_env.set('G_SLICE', 'always-malloc')
test_env.set('LC_ALL', 'C.UTF-8')
test_env.set('LANGUAGE', '')
test_env.set('GIO_USE_VFS', 'local')
test_env.set('GSETTINGS_BACKEND', 'memory')
test_env.set('UBSAN_OPTIONS', 'halt_on_error=1:print_stacktrace=1')

subdir('support')

benchmark_programs = []

# Each folder lists its programs by file name, without ".c":
#   unit_tests    need no display
#   window_tests  drive the real window
#   fuzz_targets  define LLVMFuzzerTestOneInput; seeds lie in seeds/NAME beside them
#   benchmarks    are built for ./dev bench
# and in `extra_sources` and `extra_deps` what those share.
foreach folder : ['base', 'window', 'log', 'hf-tabs'] + areas
  unit_tests = []
  window_tests = []
  fuzz_targets = []
  benchmarks = []
  window_benchmarks = []
  extra_sources = []
  extra_deps = []
  subdir(folder)

  if extra_sources.length() > 0
    extra_deps += declare_dependency(link_with: static_library('tb-test-' + folder, extra_sources,
      dependencies: [support_dep, extra_deps]))
  endif

  foreach name : unit_tests
    program = executable(name, folder / name + '.c', dependencies: [support_dep, extra_deps])
    test(name, program, suite: folder, env: test_env, protocol: 'tap', timeout: 300,
      depends: cli)
  endforeach

  foreach name : window_tests
    program = executable(name, folder / name + '.c', dependencies: [window_test_dep, extra_deps])
    test(name, on_display, args: program, suite: [folder, 'display'], env: test_env,
      protocol: 'tap', timeout: 600, depends: window, priority: 1) # the slowest go first
  endforeach

  foreach name : fuzz_targets
    if get_option('fuzz')
      executable(name, folder / name + '.c', dependencies: [support_dep, extra_deps],
        link_args: '-fsanitize=fuzzer')
    else
      program = executable(name, folder / name + '.c', dependencies: [mutate_dep, extra_deps])
      test(name, program, args: meson.current_source_dir() / folder / 'seeds' / name,
        suite: [folder, 'property'], env: test_env, protocol: 'tap', timeout: 300)
    endif
  endforeach

  foreach name : benchmarks
    program = executable(name, folder / name + '.c', dependencies: [support_dep, extra_deps])
    benchmark_programs += program
    benchmark(name, program, env: test_env, timeout: 900, verbose: true)
  endforeach

  foreach name : window_benchmarks
    program = executable(name, folder / name + '.c', dependencies: [window_test_dep, extra_deps])
    benchmark_programs += program
    benchmark(name, on_display, args: program, env: test_env, timeout: 900, verbose: true)
  endforeach
endforeach

alias_target('benchmarks', benchmark_programs)

tools = meson.project_source_root() / 'tools'
test('translations', find_program(tools / 'translations'), args: 'check', suite: 'data',
  protocol: 'tap', timeout: 120)
foreach kind, page : {'cli': 'cli-reference.md', 'readers': 'reader-commands.md'}
  test('reference-' + kind, reference, suite: 'data', protocol: 'tap', env: test_env,
    args: [cli, kind, '--check', meson.project_source_root() / 'docs' / page])
endforeach
test('installed-data', find_program('data' / 'test-data'), suite: 'data', protocol: 'tap',
  args: [desktop_file, metainfo_file, mime_file, cli_manual, completion], depends: translations,
  env: test_env, timeout: 120)
