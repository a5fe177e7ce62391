sources = files(
  'tb-cli-args.c',
  'tb-cli-frames.c',
  'tb-cli-help.c',
  'tb-cli-main.c',
  'tb-cli-output.c',
  'tb-cli-reader.c',
  'tb-cli-session.c',
  'tb-cli-simulate.c',
)
deps = [jobs_dep, json_dep]
foreach area : areas
  if fs.exists(area / 'meson.build')
    subdir(area)
  endif
endforeach
cli_sources = sources
cli_deps = deps
